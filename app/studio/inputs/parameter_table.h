#pragma once

#include <map>
#include <optional>

#include "app/studio/panels/definition_table.h"

namespace sojourn {

/// The model's parameters, with a column whose values override theirs and leave the model as it is.
class ParameterTable : public DefinitionTable {
  Q_OBJECT

 public:
  explicit ParameterTable(Document& document, QWidget* parent = nullptr);

  /// The overrides, in the model's order.
  [[nodiscard]] Settings settings() const;
  /// Every parameter's value under the overrides; none if some parameter is faulty.
  [[nodiscard]] Settings values() const;

  /// Overrides one parameter, or with no value or the model's own, ceases to.
  void set(const std::string& name, std::optional<double> value);
  /// Replaces all overrides.
  void set_all(const Settings& overrides);

 Q_SIGNALS:
  /// The overrides have changed.
  void changed();

 protected:
  void take(int row, int column, const QString& text) override;

 private:
  void show_values();

  std::map<std::string, double> overrides_;
  QToolButton* reset_;
};

/// A finite number, written with a decimal point. Throws UsageError, in which `what` names it.
double parse_number(const QString& text, const QString& what);

}  // namespace sojourn
