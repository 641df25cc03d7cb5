#include "app/studio/panels/definitions.h"

#include <algorithm>

#include "editor/edits/net_edits.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

template <typename AnyModel>
auto& list_of_kind(AnyModel& model, Subject::Kind kind) {
  if (kind == Subject::Kind::Parameter) return model.parameters;
  return kind == Subject::Kind::Variable ? model.variables : model.measures;
}

Symbol symbol_of_subject(Subject subject) {
  switch (subject.kind) {
    case Subject::Kind::Event:
      return {Symbol::Kind::Event, subject.index};
    case Subject::Kind::Parameter:
      return {Symbol::Kind::Parameter, subject.index};
    case Subject::Kind::Variable:
      return {Symbol::Kind::Variable, subject.index};
    default:
      return {Symbol::Kind::Measure, subject.index};
  }
}

}  // namespace

std::vector<Definition> definitions_of(const Model& model, Subject::Kind kind) {
  if (kind != Subject::Kind::Event) return list_of_kind(model, kind);
  std::vector<Definition> events;
  if (!model.chart) return events;
  events.reserve(model.events.size());
  for (const Event& event : model.events) events.push_back({event.name, event.value, {}});
  return events;
}

void set_value(Model& model, Subject subject, const Formula& value) {
  if (subject.kind == Subject::Kind::Event) {
    model.events.at(subject.index).value = value;
  } else {
    list_of_kind(model, subject.kind).at(subject.index).value = value;
  }
}

void add_definition(Model& model, Subject::Kind kind) {
  if (kind == Subject::Kind::Event) {
    Event event;
    event.name = unique_name(model, "event1");
    event.value = Formula("1");
    model.events.push_back(event);
  } else if (kind == Subject::Kind::Parameter) {
    model.parameters.push_back({unique_name(model, "param1"), Formula("1"), {}});
  } else {
    const char* name = kind == Subject::Kind::Variable ? "count1" : "Measure1";
    list_of_kind(model, kind).push_back({unique_name(model, name), Formula("0"), {}});
  }
}

QString remove_definition(Model& model, Subject subject) {
  const Symbol symbol = symbol_of_subject(subject);
  const QString name = to_qt(name_of(model, symbol));
  QStringList users;
  for (const std::string& user : remove_symbols(model, {symbol})) users << to_qt(user);
  if (users.isEmpty()) return {};
  return QObject::tr("`%1` is deleted, but still used by %2.").arg(name, users.join(", "));
}

QString rename_definition(Model& model, Subject subject, const std::string& name) {
  const Symbol symbol = symbol_of_subject(subject);
  return to_qt(rename_symbol(model, symbol, name));
}

std::vector<Definition> missing_measures(const Model& model, const Selection& items) {
  std::set<std::string> measured;
  for (const Definition& measure : model.measures) measured.insert(measure.value.text);
  std::vector<Definition> missing;
  for (const ItemRef item : items) {
    if (!is_node(item)) continue;
    Definition usual = usual_measure(model, item);
    if (measured.insert(usual.value.text).second) missing.push_back(std::move(usual));
  }
  return missing;
}

void add_usual_measures(Document& document, const Selection& items) {
  document.edit({QObject::tr("Add measure"), Change::Definitions}, [&](Model& model) {
    std::set<std::string> taken = names_in(model);
    for (Definition& measure : missing_measures(model, items)) {
      measure.name = take_unique_name(taken, measure.name);
      model.measures.push_back(measure);
    }
  });
}

}  // namespace sojourn
