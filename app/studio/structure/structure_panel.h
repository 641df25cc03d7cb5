#pragma once

#include <QPointer>
#include <QWidget>
#include <memory>

#include "app/studio/play/compiled_model.h"
#include "editor/document/document.h"
#include "editor/jobs/job.h"
#include "solver/structure/survey.h"

class QPushButton;
class QTreeWidget;

namespace sojourn {

class Banner;
class DocumentPage;
class NetOverlay;

/// Lists a net's deadlocks, dead transitions, invariants and bounds, and shows the picked one on
/// the net while the panel is in sight.
class StructurePanel : public QWidget {
  Q_OBJECT

 public:
  StructurePanel(DocumentPage& page, NetOverlay& overlay);

  void examine();

 Q_SIGNALS:
  void replay_wanted(const sojourn::Path& path);

 protected:
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private:
  /// One line of the list.
  struct Finding {
    QString text;
    Selection items = {};
    const Path* deadlock = nullptr;
  };

  void forget();
  void list(const Survey& survey, const System& net);
  void add_group(const QString& title, const QString& if_empty,
                 const std::vector<Finding>& findings);
  void show_verdict(const Survey& survey);
  [[nodiscard]] const Finding* picked() const;
  void show_picked();

  DocumentPage& page_;
  QPointer<NetOverlay> overlay_;
  std::shared_ptr<const Survey> survey_;
  std::vector<Finding> findings_;
  Banner* banner_;
  QTreeWidget* tree_;
  QPushButton* replay_;
  Job job_{this};
};

}  // namespace sojourn
