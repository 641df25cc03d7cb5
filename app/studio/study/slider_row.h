#pragma once

#include <QWidget>

#include "solver/study/sliders.h"

class QLabel;
class QLineEdit;
class QSlider;

namespace sojourn {

class Document;
class ParameterTable;

/// One parameter's slider and field, which set its value for this run.
class SliderRow : public QWidget {
  Q_OBJECT

 public:
  SliderRow(Document& document, ParameterTable& parameters, const std::string& name);

  [[nodiscard]] const std::string& name() const { return range_.parameter; }
  void set_range(const SliderRange& range);
  /// None for a parameter that has no value.
  void show_value(std::optional<double> value, bool is_overridden);
  void show_remark(const QString& remark);
  /// What the parameter stands for.
  void show_meaning(const QString& meaning);

 Q_SIGNALS:
  /// What was typed is no number.
  void refused(const QString& fault);

 private:
  [[nodiscard]] double value_at(int position) const;
  void take_field();
  void keep_in_model();
  void ask_for_range();

  Document& document_;
  ParameterTable& parameters_;
  SliderRange range_;
  std::optional<double> value_;
  QLabel* title_;
  QLabel* remark_;
  QLabel* meaning_;
  QLabel* from_;
  QLabel* to_;
  QSlider* slider_;
  QLineEdit* field_;
};

}  // namespace sojourn
