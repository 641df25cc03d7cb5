#include "editor/edits/fragment.h"

#include <algorithm>
#include <map>
#include <utility>

#include "editor/edits/arranging.h"
#include "editor/edits/net_edits.h"
#include "importers/native/reader.h"
#include "solver/expression/names.h"

namespace sojourn {
namespace {

using SymbolKind = Symbol::Kind;

bool is_node_symbol(Symbol symbol) {
  return symbol.kind == SymbolKind::Place || symbol.kind == SymbolKind::Event;
}

/// Adds the users of what is among the symbols, or what they use, until there are no more.
void close_over(std::set<Symbol>& symbols, const std::vector<Dependency>& dependencies,
                Symbol Dependency::*known, Symbol Dependency::*added) {
  std::multimap<Symbol, Symbol> next;
  for (const Dependency& link : dependencies) next.emplace(link.*known, link.*added);
  for (std::vector<Symbol> pending(symbols.begin(), symbols.end()); !pending.empty();) {
    const auto [first, last] = next.equal_range(pending.back());
    pending.pop_back();
    for (auto link = first; link != last; ++link) {
      if (symbols.insert(link->second).second) pending.push_back(link->second);
    }
  }
}

/// Lines and statements of one file mean nothing in another.
void forget_origins(Model& net) {
  const auto forget = [](auto& items, auto... formulas) {
    for (auto& item : items) {
      item.origin = {};
      (((item.*formulas).where = {}), ...);
    }
  };
  forget(net.parameters, &Definition::value);
  forget(net.measures, &Definition::value);
  forget(net.balances, &Balance::value, &Balance::start);
  forget(net.functions, &Function::body);
  forget(net.places, &Place::tokens);
  forget(net.events, &Event::value, &Event::guard, &Event::priority, &Event::servers,
         &Event::tie_weight, &Event::tie_rank, &Event::updates, &Event::resets);
  forget(net.arcs, &Arc::multiplicity);
  forget(net.notes);
  net.source = {};
}

bool has_same_definition(const Model& net, const Model& fragment, Symbol symbol) {
  const auto has = [&](auto list) {
    return std::ranges::count(net.*list, (fragment.*list)[symbol.index]) > 0;
  };
  return (symbol.kind == SymbolKind::Parameter && has(&Model::parameters)) ||
         (symbol.kind == SymbolKind::Balance && has(&Model::balances)) ||
         (symbol.kind == SymbolKind::Function && has(&Model::functions)) ||
         (symbol.kind == SymbolKind::Measure && has(&Model::measures));
}

bool has_function(const Model& net, const std::string& name) {
  return std::ranges::any_of(
      net.functions, [&](const Function& function) { return same_keyword(function.name, name); });
}

/// The fragment's symbols whose names the net has given to something else. A name that the net
/// only mentions is free, so that pasting mends what cutting broke.
std::set<Symbol> clashes_of(const Model& net, const Model& fragment) {
  std::set<std::string> measures;
  std::set<std::string> others;
  for (const Symbol symbol : symbols_of(net)) {
    (symbol.kind == SymbolKind::Measure ? measures : others).insert(name_of(net, symbol));
  }
  std::set<Symbol> clashes;
  std::set<Symbol> shared;
  for (const Symbol symbol : symbols_of(fragment)) {
    const std::string& name = name_of(fragment, symbol);
    if (has_same_definition(net, fragment, symbol)) {
      shared.insert(symbol);
    } else if (others.contains(name) || has_function(net, name) ||
               (!is_node_symbol(symbol) && measures.contains(name))) {
      clashes.insert(symbol);
    }
  }
  // A definition that reads the same means something else once a name in it has changed.
  std::vector<Dependency> dependencies = dependencies_of(fragment);
  std::erase_if(dependencies, [&](const Dependency& link) { return !shared.contains(link.user); });
  close_over(clashes, dependencies, &Dependency::used, &Dependency::user);
  return clashes;
}

}  // namespace

Model copy_items(const Model& net, const Selection& items) {
  const std::vector<ItemRef> chosen = positioned(items);
  const Selection kept = with_inner_arcs(net, {chosen.begin(), chosen.end()});
  Model copy;
  copy.parameters = net.parameters;
  copy.balances = net.balances;
  copy.functions = net.functions;
  for (const auto [kind, i] : kept) {
    if (kind == ItemRef::Kind::Place) copy.places.push_back(net.places.at(i));
    if (kind == ItemRef::Kind::Event) copy.events.push_back(net.events.at(i));
    if (kind == ItemRef::Kind::Arc) copy.arcs.push_back(net.arcs.at(i));
    if (kind == ItemRef::Kind::Note) copy.notes.push_back(net.notes.at(i));
  }
  const std::vector<Symbol> all = symbols_of(copy);
  std::set<Symbol> needed(all.begin(), all.end());
  std::set<Symbol> needless = needed;
  std::erase_if(needed, [](Symbol symbol) { return !is_node_symbol(symbol); });
  close_over(needed, dependencies_of(copy), &Dependency::user, &Dependency::used);
  std::erase_if(needless, [&](Symbol symbol) { return needed.contains(symbol); });
  remove_symbols(copy, needless);
  forget_origins(copy);
  return copy;
}

Model read_fragment(const std::string& text) {
  Model fragment = native::read_document(text, {}).model;
  if (fragment.diagram || !fragment.variables.empty()) {
    throw ModelError({}, "DIAGRAM and VAR belong to the timing of a diagram");
  }
  return fragment;
}

Pasted paste_items(Model& net, Model fragment) {
  Pasted pasted;
  std::set<std::string> taken = names_in(net);
  taken.merge(names_in(fragment));
  std::vector<std::pair<Symbol, std::string>> fresh;
  std::map<std::string, std::string> latest;  // By stem, so that numbering does not start over.
  for (const Symbol symbol : clashes_of(net, fragment)) {
    const std::string& old = name_of(fragment, symbol);
    const std::string stem = old.substr(0, old.find_last_not_of("0123456789") + 1);
    std::string& name = latest.emplace(stem, old).first->second;
    do {
      taken.insert(name);
      name = take_unique_name(taken, name);
    } while (has_function(net, name) || has_function(fragment, name));
    fresh.emplace_back(symbol, name);
    if (!is_node_symbol(symbol) && symbol.kind != SymbolKind::Measure) {
      pasted.renamed_definitions.push_back(name);
    }
  }
  rename_to_fresh(fragment, fresh);
  forget_origins(fragment);

  const auto add_new = [&](auto list) {
    for (auto& item : fragment.*list) {
      if (std::ranges::count(net.*list, item) == 0) (net.*list).push_back(std::move(item));
    }
  };
  add_new(&Model::parameters);
  add_new(&Model::balances);
  add_new(&Model::functions);
  add_new(&Model::measures);
  const auto add_all = [&](auto list, ItemRef::Kind kind) {
    for (auto& item : fragment.*list) {
      pasted.items.insert({kind, (net.*list).size()});
      (net.*list).push_back(std::move(item));
    }
  };
  add_all(&Model::places, ItemRef::Kind::Place);
  add_all(&Model::events, ItemRef::Kind::Event);
  add_all(&Model::arcs, ItemRef::Kind::Arc);
  add_all(&Model::notes, ItemRef::Kind::Note);
  return pasted;
}

}  // namespace sojourn
