#include "editor/edits/net_edits.h"

#include <algorithm>
#include <utility>

#include "solver/expression/names.h"
#include "solver/model/renaming_mentions.h"

namespace sojourn {
namespace {

/// `doomed` holds an ItemRef or a Symbol for each item to go.
template <typename Item, typename Refs, typename Kind>
void erase_listed(std::vector<Item>& items, const Refs& doomed, Kind kind) {
  std::vector<Item> kept;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!doomed.contains({kind, i})) kept.push_back(std::move(items[i]));
  }
  items = std::move(kept);
}

}  // namespace

std::string unique_name(const Model& model, const std::string& wanted) {
  std::set<std::string> taken = names_in(model);
  return take_unique_name(taken, wanted);
}

std::string take_unique_name(std::set<std::string>& taken, const std::string& wanted) {
  constexpr std::size_t kMostDigits = 9;
  if (taken.insert(wanted).second) return wanted;
  std::size_t stem = wanted.find_last_not_of("0123456789") + 1;
  if (wanted.size() - stem > kMostDigits) stem = wanted.size();
  for (long number = stem < wanted.size() ? std::stol(wanted.substr(stem)) + 1 : 2;; ++number) {
    std::string name = wanted.substr(0, stem) + std::to_string(number);
    if (taken.insert(name).second) return name;
  }
}

bool is_node(ItemRef item) {
  return item.kind == ItemRef::Kind::Place || item.kind == ItemRef::Kind::Event;
}

Symbol symbol_of(ItemRef node) {
  return {node.kind == ItemRef::Kind::Place ? Symbol::Kind::Place : Symbol::Kind::Event,
          node.index};
}

std::optional<ItemRef> find_node(const Model& net, const std::string& name) {
  for (std::size_t i = 0; i < net.places.size(); ++i) {
    if (net.places[i].name == name) return ItemRef{ItemRef::Kind::Place, i};
  }
  for (std::size_t i = 0; i < net.events.size(); ++i) {
    if (net.events[i].name == name) return ItemRef{ItemRef::Kind::Event, i};
  }
  return std::nullopt;
}

Selection all_items(const Model& net) {
  Selection items;
  const auto add = [&](ItemRef::Kind kind, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) items.insert(items.end(), {kind, i});
  };
  add(ItemRef::Kind::Place, net.places.size());
  add(ItemRef::Kind::Event, net.events.size());
  add(ItemRef::Kind::Arc, net.arcs.size());
  add(ItemRef::Kind::Note, net.notes.size());
  return items;
}

ItemRef add_place(Model& net, Point centre) {
  net.places.push_back({unique_name(net, "P1"), Formula("0"), Placement{centre, 0, {}}, {}});
  return {ItemRef::Kind::Place, net.places.size() - 1};
}

ItemRef add_transition(Model& net, Timing timing, Point centre) {
  Event event;
  event.name = unique_name(net, "T1");
  event.value = Formula("1");
  event.placement = Placement{centre, 0, {}};
  set_timing(event, timing);
  net.events.push_back(std::move(event));
  return {ItemRef::Kind::Event, net.events.size() - 1};
}

ItemRef add_note(Model& net, const std::string& text, Point corner) {
  net.notes.push_back({text, corner, {}});
  return {ItemRef::Kind::Note, net.notes.size() - 1};
}

std::optional<ItemRef> add_arc(Model& net, ItemRef from, ItemRef to, bool inhibitor) {
  if (!is_node(from) || !is_node(to) || from.kind == to.kind) return std::nullopt;
  if (inhibitor && from.kind == ItemRef::Kind::Event) std::swap(from, to);
  Arc arc{name_of(net, symbol_of(from)), name_of(net, symbol_of(to)), inhibitor, {}, {}, {}};
  const auto same = std::ranges::find_if(net.arcs, [&](const Arc& other) {
    return other.from == arc.from && other.to == arc.to && other.inhibitor == inhibitor;
  });
  const auto index = static_cast<std::size_t>(same - net.arcs.begin());
  if (index == net.arcs.size()) net.arcs.push_back(std::move(arc));
  return ItemRef{ItemRef::Kind::Arc, index};
}

bool reattach_arc(Model& net, std::size_t arc, ArcEnd end, ItemRef node) {
  Arc moved = net.arcs.at(arc);
  (end == ArcEnd::Tail ? moved.from : moved.to) = name_of(net, symbol_of(node));
  const bool exists = std::ranges::any_of(net.arcs, [&](const Arc& other) {
    return other.from == moved.from && other.to == moved.to && other.inhibitor == moved.inhibitor;
  });
  if (!exists) net.arcs[arc] = std::move(moved);
  return !exists;
}

const Formula& value_of(const Model& net, ItemRef item) {
  if (item.kind == ItemRef::Kind::Place) return net.places.at(item.index).tokens;
  if (item.kind == ItemRef::Kind::Event) return net.events.at(item.index).value;
  return net.arcs.at(item.index).multiplicity;
}

void set_value(Model& net, ItemRef item, const std::string& text) {
  if (item.kind == ItemRef::Kind::Place) {
    net.places.at(item.index).tokens.text = text.empty() ? "0" : text;
  } else if (item.kind == ItemRef::Kind::Event) {
    net.events.at(item.index).value.text = text;
  } else if (item.kind == ItemRef::Kind::Arc) {
    net.arcs.at(item.index).multiplicity.text = text == "1" ? "" : text;
  }
}

void step_value(Model& net, ItemRef item, int step) {
  const bool is_arc = item.kind == ItemRef::Kind::Arc;
  if (!is_arc && item.kind != ItemRef::Kind::Place) return;
  const std::string& text = value_of(net, item).text;
  bool is_number = is_arc;
  const qint64 value = text.empty() ? 1 : QByteArray::fromStdString(text).toInt(&is_number);
  if (is_number && value + step >= (is_arc ? 1 : 0)) {
    set_value(net, item, std::to_string(value + step));
  }
}

Definition usual_measure(const Model& net, ItemRef node) {
  const bool is_place = node.kind == ItemRef::Kind::Place;
  const std::string& name = name_of(net, symbol_of(node));
  return {(is_place ? "Mean" : "Throughput") + name,
          Formula((is_place ? "E{" : "X{") + spell_name(name) + "}"),
          {}};
}

std::string add_measure_of(Model& net, ItemRef node) {
  const Definition usual = usual_measure(net, node);
  const auto same = std::ranges::find(net.measures, usual.value, &Definition::value);
  if (same != net.measures.end()) return same->name;
  net.measures.push_back({unique_name(net, usual.name), usual.value, {}});
  return net.measures.back().name;
}

void set_timing(Event& event, Timing timing) {
  if (event.timing == timing) return;
  if (timing == Timing::General) event.value = Formula("uniform(0, 2)");
  if (event.timing == Timing::General) event.value = Formula("1");
  (timing == Timing::Immediate ? event.servers : event.priority) = {};
  if (timing == Timing::Immediate || timing == Timing::Exponential) {
    event.tie_weight = event.tie_rank = {};
    event.resumes = false;
  }
  event.timing = timing;
}

void set_inhibitor(Model& net, std::size_t arc, bool inhibitor) {
  Arc& changed = net.arcs.at(arc);
  const std::optional<ItemRef> target = find_node(net, changed.to);
  if (inhibitor && target && target->kind == ItemRef::Kind::Place) reverse_arc(changed);
  changed.inhibitor = inhibitor;
}

void reverse_arc(Arc& arc) {
  if (arc.inhibitor) return;
  std::swap(arc.from, arc.to);
  std::ranges::reverse(arc.bends);
}

std::vector<std::string> remove_items(Model& net, const Selection& items) {
  erase_listed(net.arcs, items, ItemRef::Kind::Arc);
  erase_listed(net.notes, items, ItemRef::Kind::Note);
  std::set<Symbol> nodes;
  for (const ItemRef item : items) {
    if (is_node(item)) nodes.insert(symbol_of(item));
  }
  return remove_symbols(net, nodes);
}

std::vector<std::string> remove_symbols(Model& model, const std::set<Symbol>& symbols) {
  const auto nodes = nodes_by_name(model);
  const auto goes = [&](const std::string& name) {
    return nodes.contains(name) && symbols.contains(nodes.at(name));
  };
  std::erase_if(model.arcs, [&](const Arc& arc) { return goes(arc.from) || goes(arc.to); });
  std::vector<std::string> references = references_to(model, symbols);
  std::erase_if(model.sliders, [&](const Slider& slider) {
    return std::ranges::any_of(symbols, [&](Symbol symbol) {
      return symbol.kind == Symbol::Kind::Parameter && name_of(model, symbol) == slider.parameter;
    });
  });
  erase_listed(model.parameters, symbols, Symbol::Kind::Parameter);
  erase_listed(model.balances, symbols, Symbol::Kind::Balance);
  erase_listed(model.functions, symbols, Symbol::Kind::Function);
  erase_listed(model.variables, symbols, Symbol::Kind::Variable);
  erase_listed(model.places, symbols, Symbol::Kind::Place);
  erase_listed(model.events, symbols, Symbol::Kind::Event);
  erase_listed(model.measures, symbols, Symbol::Kind::Measure);
  return references;
}

}  // namespace sojourn
