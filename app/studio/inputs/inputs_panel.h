#pragma once

#include <QWidget>

#include "editor/document/document.h"
#include "solver/study/analysis.h"

class QComboBox;
class QLineEdit;

namespace sojourn {

class ParameterTable;

/// All that a solution depends on beside the model: parameters, time, start, engine, tolerance.
class InputsPanel : public QWidget {
  Q_OBJECT

 public:
  /// The table of parameters is shown elsewhere, and must outlive the panel's use.
  InputsPanel(const Document& document, ParameterTable& parameters, QWidget* parent = nullptr);

  [[nodiscard]] ParameterTable& parameters() const { return *parameters_; }
  /// What the fields ask for. Throws UsageError if one, or the model's text, cannot be read.
  [[nodiscard]] Request request() const;
  /// Likewise, but a parameter that is still being typed is left alone.
  [[nodiscard]] Request current_request() const;

 Q_SIGNALS:
  /// These inputs or the model's meaning have changed, so earlier results are out of date.
  void changed();

 private:
  void set_up_fields();
  [[nodiscard]] std::vector<Start> start() const;

  const Document& document_;
  ParameterTable* parameters_;
  QComboBox* when_;
  QLineEdit* time_;
  QLineEdit* start_;
  QComboBox* engine_;
  QLineEdit* tolerance_;
  QLineEdit* phases_;
};

/// The engine's name for people, such as "Simulation" for "sim".
QString engine_title(const std::string& engine);

}  // namespace sojourn
