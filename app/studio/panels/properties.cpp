#include "app/studio/panels/properties.h"

#include <QStringList>
#include <algorithm>
#include <array>

namespace sojourn {
namespace {

const Formula* tokens_property(const Model& model, ItemRef item) {
  return item.kind == ItemRef::Kind::Place ? &model.places.at(item.index).tokens : nullptr;
}

const Formula* multiplicity_property(const Model& model, ItemRef item) {
  return item.kind == ItemRef::Kind::Arc ? &model.arcs.at(item.index).multiplicity : nullptr;
}

/// A clause that its kind cannot have is a fault, and is shown so that it can be removed.
template <Formula Event::*kMember, Timing... kKinds>
const Formula* event_property(const Model& model, ItemRef item) {
  if (item.kind != ItemRef::Kind::Event) return nullptr;
  const Event& event = model.events.at(item.index);
  const bool is_stray = kMember != &Event::value && !(event.*kMember).empty();
  return ((event.timing == kKinds) || ...) || is_stray ? &(event.*kMember) : nullptr;
}

}  // namespace

void FormulaProperty::set(Model& model, const Selection& items, const Formula& formula) const {
  for (const ItemRef item : items) {
    // The model is ours to change, and so is the formula within it.
    if (const Formula* found = of(model, item)) *const_cast<Formula*>(found) = formula;
  }
}

std::span<const FormulaProperty> formula_properties() {
  using enum Timing;
  static constexpr std::array<FormulaProperty, 13> kAll{{
      {"Tokens", "", tokens_property},
      {"Rate", "", event_property<&Event::value, Exponential>},
      {"Delay", "", event_property<&Event::value, Deterministic>},
      {"Weight", "", event_property<&Event::value, Immediate>},
      {"Distribution", "", event_property<&Event::value, General>},
      {"Guard", "always",
       event_property<&Event::guard, Immediate, Exponential, Deterministic, General>},
      {"Priority", "1", event_property<&Event::priority, Immediate>},
      {"Servers", "1", event_property<&Event::servers, Exponential, Deterministic, General>},
      {"Sets", "as in P := 0",
       event_property<&Event::updates, Immediate, Exponential, Deterministic, General>, true},
      {"Resets", "no other clock",
       event_property<&Event::resets, Immediate, Exponential, Deterministic, General>, true},
      {"Tie weight", "1", event_property<&Event::tie_weight, Deterministic, General>, true},
      {"Tie rank", "0", event_property<&Event::tie_rank, Deterministic, General>, true},
      {"Multiplicity", "1", multiplicity_property},
  }};
  return kAll;
}

QString selection_summary(const Selection& items) {
  constexpr std::array kNouns{"place", "transition", "arc", "note"};
  QStringList parts;
  for (std::size_t kind = 0; kind < kNouns.size(); ++kind) {
    const auto count = std::ranges::count(items, static_cast<ItemRef::Kind>(kind), &ItemRef::kind);
    if (count == 0) continue;
    parts << QString(count == 1 ? "%1 %2" : "%1 %2s").arg(count).arg(kNouns.at(kind));
  }
  return parts.size() > 2 ? QString("%1 items").arg(items.size()) : parts.join(", ");
}

}  // namespace sojourn
