#include "editor/document/reloading.h"

#include <QObject>
#include <algorithm>

#include "editor/document/model_text.h"
#include "editor/theme/text.h"
#include "importers/formats.h"
#include "solver/statespace/chart/timing_items.h"

namespace sojourn {
namespace {

/// `kept` gains the names for which the timing overrides what the export says.
template <typename Item>
void take_up_exported(std::vector<Item>& own, const std::vector<Item>& exported,
                      QStringList& kept) {
  for (const Item& item : exported) {
    const auto old = std::ranges::find(own, item.name, &Item::name);
    if (old == own.end()) {
      own.push_back(item);
    } else if (old->value.where.file == item.value.where.file && old->origin.statement < 0 &&
               !item.value.where.file.empty()) {
      *old = item;
    } else if (old->value != item.value && !item.value.empty()) {
      kept << to_qt(item.name);
    }
  }
}

}  // namespace

QStringList take_up_diagram(Model& model, const QString& file) {
  LoadOptions options;
  if (model.diagram) options.machine = model.diagram->machine;
  Model exported = load_model(native_path(file), options).model;
  if (!exported.chart) throw UsageError("it is no UML diagram any more");
  model.chart = std::move(exported.chart);
  QStringList kept;
  take_up_exported(model.parameters, exported.parameters, kept);
  take_up_exported(model.variables, exported.variables, kept);
  take_up_exported(model.events, exported.events, kept);
  take_up_exported(model.measures, exported.measures, kept);

  QStringList unmatched;
  for (const chart::TimingItem::Statement& statement : chart::unmatched_statements(model)) {
    const auto* event = std::get_if<Event>(&statement);
    unmatched << to_qt(event != nullptr ? event->name : std::get<Binding>(statement).element);
  }
  QStringList open;
  for (const chart::TimingItem& item : chart::timing_items(model)) {
    if (chart::is_open(model, item)) open << to_qt(item.element);
  }
  QStringList remarks;
  if (!unmatched.isEmpty())
    remarks << QObject::tr("No longer in it: %1.").arg(unmatched.join(", "));
  if (!open.isEmpty()) remarks << QObject::tr("Without timing: %1.").arg(open.join(", "));
  if (!kept.isEmpty())
    remarks << QObject::tr("The timing overrides its own values of %1.").arg(kept.join(", "));
  return remarks;
}

}  // namespace sojourn
