#include "app/studio/inputs/parameter_table.h"

#include <QHeaderView>
#include <QTableWidget>
#include <QToolButton>
#include <algorithm>
#include <cmath>

#include "app/studio/widgets/banner.h"
#include "editor/theme/text.h"
#include "solver/model/scope.h"

namespace sojourn {

double parse_number(const QString& text, const QString& what) {
  bool valid = false;
  const double number = text.toDouble(&valid);
  if (valid && std::isfinite(number)) return number;
  throw UsageError(QObject::tr("%1 must be a number, such as 0.5 or 1e-3; “%2” is not.")
                       .arg(what, shortened(text, 40))
                       .toStdString());
}

ParameterTable::ParameterTable(Document& document, QWidget* parent)
    : DefinitionTable(document, Subject::Kind::Parameter, parent),
      reset_(add_button(tr("Reset"), "reload")) {
  reset_->setToolTip(tr("Go back to the model's own values"));
  table().horizontalHeader()->setSectionResizeMode(kThirdColumn, QHeaderView::Fixed);
  table().setColumnWidth(kThirdColumn, fontMetrics().horizontalAdvance("≈0.00e-00") + 20);
  table().horizontalHeaderItem(kValueColumn)->setToolTip(tr("Saved with the model"));
  table()
      .horizontalHeaderItem(kThirdColumn)
      ->setToolTip(tr(
          "Type a number here to try it. The model is not changed, and the number is not saved."));

  connect(reset_, &QToolButton::clicked, this, [this] { set_all({}); });
  connect(this, &DefinitionTable::renaming, this,
          [this](const std::string& from, const std::string& to) {
            if (const auto kept = overrides_.extract(from)) overrides_[to] = kept.mapped();
          });
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change == Change::Geometry) return;
    const auto dropped = std::erase_if(overrides_, [this](const auto& entry) {
      return std::ranges::count(model().parameters, entry.first, &Definition::name) == 0;
    });
    show_values();
    if (dropped > 0) Q_EMIT changed();
  });
  show_values();
}

Settings ParameterTable::settings() const {
  Settings set;
  for (const Definition& parameter : model().parameters) {
    if (const auto found = overrides_.find(parameter.name); found != overrides_.end()) {
      set.push_back({found->first, found->second});
    }
  }
  return set;
}

Settings ParameterTable::values() const {
  try {
    return Scope(model(), settings(), {}).parameters();
  } catch (const ModelError&) {
    return {};
  }
}

void ParameterTable::set(const std::string& name, std::optional<double> value) {
  Settings overrides = settings();
  std::erase_if(overrides, [&](const Setting& other) { return other.name == name; });
  const auto defined = std::ranges::find(model().parameters, name, &Definition::name);
  if (defined == model().parameters.end()) return;
  bool is_number = false;
  const double own = to_qt(defined->value.text).toDouble(&is_number);
  if (value && !(is_number && own == *value)) overrides.push_back({name, *value});
  set_all(overrides);
}

void ParameterTable::set_all(const Settings& overrides) {
  const Settings before = settings();
  overrides_.clear();
  for (const auto& [name, value] : overrides) overrides_[name] = value;
  banner().clear();
  show_values();
  if (settings() != before) Q_EMIT changed();
}

void ParameterTable::show_values() {
  const std::vector<Definition>& parameters = model().parameters;
  const Settings current = values();
  for (int row = 0; row < table().rowCount(); ++row) {
    const auto overridden = overrides_.find(parameters[row].name);
    QString value = current.size() == parameters.size() ? number_text(current[row].value) : "";
    if (overridden != overrides_.end()) value = number_text(overridden->second);
    QFont weight = font();
    weight.setBold(overridden != overrides_.end());
    QTableWidgetItem* cell = table().item(row, kThirdColumn);
    cell->setText(value);
    cell->setFont(weight);
    cell->setToolTip(value);
  }
  reset_->setVisible(!overrides_.empty());
}

void ParameterTable::take(int row, int column, const QString& text) {
  const std::string name = model().parameters.at(row).name;
  const Settings before = settings();
  if (column == kNameColumn) {
    DefinitionTable::take(row, column, text);
    return;
  }
  try {
    if (column == kThirdColumn && !text.isEmpty()) {
      overrides_.insert_or_assign(name, parse_number(text, to_qt(name)));
    } else {
      // Whoever changes a parameter in the model means the next run to use it.
      overrides_.erase(name);
    }
  } catch (const UsageError& error) {
    banner().show_message(Tone::Error, to_qt(error.what()));
  }
  if (column == kValueColumn) DefinitionTable::take(row, column, text);
  show_values();
  if (settings() != before) Q_EMIT changed();
}

}  // namespace sojourn
