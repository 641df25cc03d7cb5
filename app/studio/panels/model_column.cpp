#include "app/studio/panels/model_column.h"

#include <QBoxLayout>

#include "app/studio/inputs/parameter_table.h"
#include "app/studio/panels/property_panel.h"

namespace sojourn {

ModelColumn::ModelColumn(Document& document, QWidget* parent)
    : QScrollArea(parent),
      parameters_(new ParameterTable(document)),
      tables_{new DefinitionTable(document, Subject::Kind::Event),
              new DefinitionTable(document, Subject::Kind::Variable), parameters_,
              new DefinitionTable(document, Subject::Kind::Measure)} {
  auto* properties = new PropertyPanel(document);
  // Room for any one item, so that the tables stay where they are when the selection changes.
  auto* room = new QWidget;
  auto* within = new QHBoxLayout(room);
  within->setContentsMargins({});
  within->addWidget(properties);
  within->addStrut(7 * fontMetrics().height() + 140);

  auto* content = new QWidget;
  auto* column = new QVBoxLayout(content);
  column->setContentsMargins(12, 8, 12, 12);
  column->addWidget(room);
  for (DefinitionTable* table : tables_) {
    column->addWidget(table, table->kind() == Subject::Kind::Event ? 3 : 2);
  }
  setWidget(content);
  setWidgetResizable(true);
  setFrameShape(NoFrame);
  setFocusPolicy(Qt::NoFocus);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setMinimumWidth(240);

  const auto arrange = [this, room, &document] {
    const bool is_diagram = document.model().chart.has_value();
    room->setVisible(!is_diagram);
    tables_[0]->setVisible(is_diagram);
    tables_[1]->setVisible(is_diagram);
  };
  connect(&document, &Document::changed, this, arrange);
  arrange();
}

bool ModelColumn::reveal(Subject subject) {
  for (DefinitionTable* table : tables_) {
    if (table->kind() != subject.kind || table->isHidden()) continue;
    ensureWidgetVisible(table);
    table->reveal(subject.index);
    return true;
  }
  return false;
}

void ModelColumn::mark(const std::vector<Finding>& problems) {
  for (DefinitionTable* table : tables_) table->mark(problems);
}

}  // namespace sojourn
