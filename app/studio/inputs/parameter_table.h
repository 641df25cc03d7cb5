#pragma once

#include <QWidget>
#include <map>

#include "editor/document/document.h"

class QPushButton;
class QTableWidget;
class QTableWidgetItem;

namespace sojourn {

class Banner;

/// The values of the parameters. A value typed here overrides the model's and leaves it unchanged.
class ParameterTable : public QWidget {
  Q_OBJECT

 public:
  explicit ParameterTable(const Document& document, QWidget* parent = nullptr);

  /// The overrides, in the model's order.
  [[nodiscard]] Settings settings() const;
  /// Every parameter's value under the overrides; none if some parameter is faulty.
  [[nodiscard]] Settings values() const;
  /// Takes in a value that is still being typed.
  void finish_editing();

 Q_SIGNALS:
  void changed();

 private:
  void refresh();
  void take_edit(const QTableWidgetItem* cell);

  const Document& document_;
  std::map<std::string, double> overrides_;
  QTableWidget* table_;
  QPushButton* reset_;
  Banner* refusal_;
};

/// A finite number, written with a decimal point. Throws UsageError, in which `what` names it.
double parse_number(const QString& text, const QString& what);

}  // namespace sojourn
