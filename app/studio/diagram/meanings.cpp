#include "app/studio/diagram/meanings.h"

#include <QObject>

#include "editor/theme/text.h"
#include "importers/uml/label.h"

namespace sojourn {
namespace {

using ItemKind = chart::TimingItem::Kind;
using ItemStatement = chart::TimingItem::Statement;

TimingMeaning timed_meaning(const QString& title, Timing timing, const char* value) {
  Event event;
  event.timing = timing;
  event.value = Formula(value);
  return {title, event};
}

TimingMeaning bound_meaning(const QString& title, Binding::Kind kind, const char* value = "") {
  return {title, Binding{{}, kind, Formula(value), {}, {}}};
}

}  // namespace

std::vector<TimingMeaning> meanings_of(ItemKind kind) {
  using Bound = Binding::Kind;
  const TimingMeaning rate = timed_meaning(QObject::tr("Rate"), Timing::Exponential, "1");
  const TimingMeaning delay = timed_meaning(QObject::tr("Delay"), Timing::Deterministic, "1");
  const TimingMeaning law =
      timed_meaning(QObject::tr("Distribution"), Timing::General, "uniform(0.5, 1.5)");
  const TimingMeaning weight = timed_meaning(QObject::tr("At once"), Timing::Immediate, "1");
  const TimingMeaning chance = bound_meaning(QObject::tr("Probability"), Bound::Probability, "0.5");
  const TimingMeaning condition = bound_meaning(QObject::tr("Condition"), Bound::Guard, "1");
  const TimingMeaning never = bound_meaning(QObject::tr("Never"), Bound::Ignore);
  const TimingMeaning ignore = bound_meaning(QObject::tr("Ignore"), Bound::Ignore);
  switch (kind) {
    case ItemKind::Trigger:
      return {rate, delay, law, weight, never};
    case ItemKind::TimeEvent:
      return {delay, rate, law, never};
    case ItemKind::Step:
    case ItemKind::Action:
      return {rate, delay, law, weight};
    case ItemKind::Activity:
      return {rate, delay, law, ignore};
    case ItemKind::Arrivals:
      return {rate, delay, law};
    case ItemKind::Limit:
      return {bound_meaning(QObject::tr("Limit"), Bound::Limit, "10"),
              bound_meaning(QObject::tr("Population"), Bound::Population, "1")};
    case ItemKind::Lane:
      return {bound_meaning(QObject::tr("Servers"), Bound::Servers, "1")};
    case ItemKind::Branch:
      return {chance, condition, never};
    case ItemKind::Guard:
      return {condition, chance, bound_meaning(QObject::tr("Always"), Bound::Ignore)};
    case ItemKind::Effect:
      return {bound_meaning(QObject::tr("Actions"), Bound::Effect), ignore};
    case ItemKind::Parameter:
      return {{QObject::tr("Value"), Definition{{}, Formula("1"), {}}}};
    case ItemKind::FirstState:
      return {bound_meaning(QObject::tr("Start here"), Bound::Initial)};
    case ItemKind::Unsupported:
      break;
  }
  return {ignore};
}

bool is_same_meaning(const ItemStatement& a, const ItemStatement& b) {
  if (a.index() != b.index()) return false;
  if (const auto* event = std::get_if<Event>(&a)) return event->timing == std::get<Event>(b).timing;
  const auto* binding = std::get_if<Binding>(&a);
  return binding == nullptr || binding->kind == std::get<Binding>(b).kind;
}

QString meaning_title(ItemKind kind, const ItemStatement& statement) {
  // The text may say what the table would not offer.
  for (const ItemKind other : {kind, ItemKind::Trigger, ItemKind::Branch, ItemKind::Effect,
                               ItemKind::Limit, ItemKind::Lane, ItemKind::FirstState}) {
    for (const TimingMeaning& meaning : meanings_of(other)) {
      if (is_same_meaning(meaning.example, statement)) return meaning.title;
    }
  }
  return {};
}

QString item_kind_title(ItemKind kind) {
  switch (kind) {
    case ItemKind::Trigger:
      return QObject::tr("trigger");
    case ItemKind::TimeEvent:
      return QObject::tr("time event");
    case ItemKind::Guard:
      return QObject::tr("guard");
    case ItemKind::Effect:
      return QObject::tr("action");
    case ItemKind::Parameter:
      return QObject::tr("parameter");
    case ItemKind::Unsupported:
      return QObject::tr("not supported");
    default:
      return {};
  }
}

QString element_of(const ItemStatement& statement) {
  if (const auto* event = std::get_if<Event>(&statement)) return to_qt(event->name);
  const auto* binding = std::get_if<Binding>(&statement);
  return binding == nullptr ? QString() : to_qt(binding->element);
}

const Formula* value_in(const ItemStatement& statement) {
  if (const auto* event = std::get_if<Event>(&statement)) return &event->value;
  if (const auto* parameter = std::get_if<Definition>(&statement)) return &parameter->value;
  const auto* binding = std::get_if<Binding>(&statement);
  const bool has_none = binding == nullptr || binding->kind == Binding::Kind::Ignore ||
                        binding->kind == Binding::Kind::Initial;
  return has_none ? nullptr : &binding->value;
}

ItemStatement restated(ItemStatement statement, const std::string& element,
                       const std::string& value) {
  const bool takes_value = value_in(statement) != nullptr;
  if (auto* event = std::get_if<Event>(&statement)) {
    event->name = element;
    event->value = Formula(value);
  } else if (auto* parameter = std::get_if<Definition>(&statement)) {
    *parameter = {element, Formula(value), parameter->origin};
  } else if (auto* binding = std::get_if<Binding>(&statement)) {
    binding->element = element;
    if (takes_value) binding->value = Formula(value);
    if (binding->kind == Binding::Kind::Effect) binding->actions = uml::read_actions({value, {}});
  }
  return statement;
}

}  // namespace sojourn
