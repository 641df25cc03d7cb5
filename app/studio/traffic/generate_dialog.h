#pragma once

#include <QDialog>
#include <optional>

#include "editor/jobs/job.h"
#include "solver/traffic/generate.h"

class QLineEdit;

namespace sojourn {

class Banner;
class MainWindow;

/// Writes a synthetic trace to a file, and opens that. It deletes itself.
class GenerateDialog : public QDialog {
  Q_OBJECT

 public:
  /// Without a source, it asks for ON/OFF sources.
  GenerateDialog(MainWindow& window, std::optional<traffic::Source> source, std::size_t packets);

 private:
  [[nodiscard]] traffic::OnOffSources on_off_sources() const;
  void ask_for_file();

  MainWindow& window_;
  std::optional<traffic::Source> source_;
  QLineEdit* packets_ = nullptr;
  QLineEdit* seed_ = nullptr;
  QLineEdit* count_ = nullptr;
  QLineEdit* on_ = nullptr;
  QLineEdit* off_ = nullptr;
  QLineEdit* rate_ = nullptr;
  QLineEdit* length_ = nullptr;
  Banner* banner_;
  QString file_;
  Job job_;
};

}  // namespace sojourn
