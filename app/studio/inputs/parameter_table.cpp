#include "app/studio/inputs/parameter_table.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTableWidget>
#include <cmath>

#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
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

ParameterTable::ParameterTable(const Document& document, QWidget* parent)
    : QWidget(parent),
      document_(document),
      table_(make_table(tr("Parameters"), {tr("Name"), tr("Value")})),
      reset_(make_button(tr("Reset"), "reload")),
      refusal_(new Banner(tr("Parameter message"))) {
  table_->setEditTriggers(QAbstractItemView::DoubleClicked | QAbstractItemView::EditKeyPressed |
                          QAbstractItemView::AnyKeyPressed);
  table_->horizontalHeader()->setMaximumSectionSize(150);
  reset_->setToolTip(tr("Go back to the model's own values"));
  auto* heading = new QHBoxLayout;
  heading->addWidget(plain_label(tr("Parameters"), LabelRole::Heading), 1);
  heading->addWidget(reset_);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->addLayout(heading);
  column->addWidget(table_, 1);
  column->addWidget(refusal_);

  connect(table_, &QTableWidget::itemChanged, this, &ParameterTable::take_edit);
  connect(table_, &QTableWidget::cellClicked, this, [this](int row) {
    table_->setCurrentCell(row, 1);
    table_->editItem(table_->item(row, 1));
  });
  connect(reset_, &QPushButton::clicked, this, [this] {
    overrides_.clear();
    refusal_->clear();
    refresh();
    Q_EMIT changed();
  });
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change != Change::Geometry) refresh();
  });
  refresh();
}

Settings ParameterTable::settings() const {
  Settings set;
  for (const Definition& parameter : document_.model().parameters) {
    if (const auto found = overrides_.find(parameter.name); found != overrides_.end()) {
      set.push_back({found->first, found->second});
    }
  }
  return set;
}

Settings ParameterTable::values() const {
  try {
    return Scope(document_.model(), settings(), {}).parameters();
  } catch (const ModelError&) {
    return {};
  }
}

void ParameterTable::finish_editing() {
  // An editor hands over its text when it loses the focus.
  if (table_->findChild<QLineEdit*>() != nullptr) table_->setFocus();
}

void ParameterTable::refresh() {
  const QSignalBlocker quiet(table_);
  const std::vector<Definition>& parameters = document_.model().parameters;
  const Settings current = values();
  table_->setRowCount(static_cast<int>(parameters.size()));
  for (int row = 0; row < table_->rowCount(); ++row) {
    if (table_->item(row, 0) == nullptr) {
      table_->setItem(row, 0, new QTableWidgetItem);
      table_->setItem(row, 1, new QTableWidgetItem);
      table_->item(row, 0)->setFlags(Qt::ItemIsEnabled);
    }
    const Definition& parameter = parameters[row];
    const bool overridden = overrides_.contains(parameter.name);
    QString value = to_qt(parameter.value.text);
    const QString tip =
        plain_tooltip(tr("In the model: %1 = %2").arg(to_qt(parameter.name), value));
    if (current.size() == parameters.size()) value = number_text(current[row].value);
    if (overridden) value = number_text(overrides_[parameter.name]);
    table_->item(row, 0)->setText(to_qt(parameter.name));
    table_->item(row, 1)->setText(value);
    QFont weight = font();
    weight.setBold(overridden);
    for (const int column : {0, 1}) {
      table_->item(row, column)->setFont(weight);
      table_->item(row, column)->setToolTip(tip);
    }
  }
  reset_->setEnabled(!settings().empty());
}

void ParameterTable::take_edit(const QTableWidgetItem* cell) {
  const std::string& name = document_.model().parameters.at(cell->row()).name;
  const Settings before = settings();
  refusal_->clear();
  try {
    if (cell->text().trimmed().isEmpty()) {
      overrides_.erase(name);
    } else {
      overrides_.insert_or_assign(name, parse_number(cell->text(), to_qt(name)));
    }
  } catch (const UsageError& error) {
    refusal_->show_message(Tone::Error, to_qt(error.what()));
  }
  refresh();
  if (settings() != before) Q_EMIT changed();
}

}  // namespace sojourn
