#include "solver/model/renaming.h"

#include <algorithm>
#include <cctype>
#include <map>

#include "solver/expression/names.h"
#include "solver/model/derived.h"
#include "solver/model/renaming_mentions.h"
#include "solver/model/resolver.h"

namespace sojourn {
namespace {

using Kind = Symbol::Kind;

template <typename AnyModel>
auto& name_field(AnyModel& model, Symbol symbol) {
  switch (symbol.kind) {
    case Kind::Parameter:
      return model.parameters.at(symbol.index).name;
    case Kind::Balance:
      return model.balances.at(symbol.index).name;
    case Kind::Function:
      return model.functions.at(symbol.index).name;
    case Kind::Variable:
      return model.variables.at(symbol.index).name;
    case Kind::Place:
      return model.places.at(symbol.index).name;
    case Kind::Event:
      return model.events.at(symbol.index).name;
    case Kind::Measure:
      break;
  }
  return model.measures.at(symbol.index).name;
}

std::string ticked(const std::string& name) {
  return "`" + name + "`";
}

std::string describe(const Model& model, const FormulaSite& site) {
  if (!site.saved.empty()) return site.saved;
  const std::string role(site.role);
  if (site.owner) return role + " " + ticked(name_of(model, *site.owner));
  if (site.arc == nullptr) return role;
  return role + " the arc from " + ticked(site.arc->from) + " to " + ticked(site.arc->to);
}

bool would_fuse(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return byte >= 0x80 || std::isalnum(byte) != 0 || c == '_' || c == '"';
}

void respell(std::string& text, const Mention& mention, const std::string& name) {
  std::string spelt = spell_name(name);
  if (mention.begin > 0 && would_fuse(text[mention.begin - 1])) spelt.insert(0, " ");
  if (mention.end < text.size() && would_fuse(text[mention.end])) spelt += ' ';
  text.replace(mention.begin, mention.end - mention.begin, spelt);
}

bool is_taken(const Model& model, Symbol symbol, const std::string& name) {
  return std::ranges::any_of(symbols_of(model), [&](Symbol other) {
    if (other == symbol || (other.kind == Kind::Measure) != (symbol.kind == Kind::Measure)) {
      return false;
    }
    const bool are_functions = other.kind == Kind::Function && symbol.kind == Kind::Function;
    return are_functions ? same_keyword(name_of(model, other), name)
                         : name_of(model, other) == name;
  });
}

/// Whether the diagram has a trigger or an action of this name, outside its formulas.
bool chart_names(const Statechart& chart, const std::string& name) {
  const auto acts = [&](const std::vector<Action>& actions) {
    return std::ranges::count(actions, name, &Action::name) > 0;
  };
  return std::ranges::any_of(chart.vertices,
                             [&](const auto& v) { return acts(v.entry) || acts(v.exit); }) ||
         std::ranges::any_of(chart.transitions, [&](const auto& t) {
           return t.trigger.ends_with(name) || acts(t.effect);
         });
}

std::string fault_of_name(const Model& model, Symbol symbol, const std::string& name) {
  if (name.empty()) return "a name cannot be empty";
  if (std::ranges::any_of(name, [](unsigned char c) { return c < 0x20 || c == 0x7F; })) {
    return "a name is one line of text";
  }
  if (is_taken(model, symbol, name)) return "the name " + ticked(name) + " is taken";
  if (symbol.kind == Kind::Function && (is_builtin(name) || derived::is_meant(name, model))) {
    return ticked(name) + " is a built-in function";
  }
  const bool is_shared = symbol.kind == Kind::Event || symbol.kind == Kind::Variable;
  if (model.chart && is_shared && chart_names(*model.chart, name_of(model, symbol))) {
    return "the diagram uses " + ticked(name_of(model, symbol)) + "; rename it in its own file";
  }
  return {};
}

/// Compares what each name meant before with what it means afterwards.
std::string fault_of_meanings(const Model& before, const Model& after, Symbol symbol) {
  const std::string old_name = ticked(name_of(before, symbol));
  const std::vector<FormulaSite> was = formula_sites(before);
  const std::vector<FormulaSite> is = formula_sites(after);
  for (std::size_t i = 0; i < was.size(); ++i) {
    const FormulaSite& site = was[i];
    for (std::size_t j = 0; j < site.mentions.size(); ++j) {
      const Mention& old = site.mentions[j];
      if (old.meaning == symbol && !site.owner && site.arc == nullptr && site.saved.empty()) {
        return "the diagram uses " + old_name + "; rename it in its own file";
      }
      if (old.rival && (old.rival == symbol || old.meaning == symbol)) {
        return "in " + describe(before, site) + ", " + old_name +
               " may or may not mean the measure; rename it in the text";
      }
      const bool is_there = i < is.size() && j < is[i].mentions.size();
      const Mention* now = is_there ? &is[i].mentions[j] : nullptr;
      if (old.meaning && (!is_there || now->meaning != old.meaning || now->rival != old.rival)) {
        return ticked(name_of(after, symbol)) + " means something else in " +
               describe(before, site);
      }
    }
  }
  return {};
}

}  // namespace

const std::string& name_of(const Model& model, Symbol symbol) {
  return name_field(model, symbol);
}

std::vector<Symbol> symbols_of(const Model& model) {
  std::vector<Symbol> symbols;
  const auto add = [&](Kind kind, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) symbols.push_back({kind, i});
  };
  add(Kind::Parameter, model.parameters.size());
  add(Kind::Balance, model.balances.size());
  add(Kind::Function, model.functions.size());
  add(Kind::Variable, model.variables.size());
  add(Kind::Place, model.places.size());
  add(Kind::Event, model.events.size());
  add(Kind::Measure, model.measures.size());
  return symbols;
}

std::string rename_symbol(Model& model, Symbol symbol, const std::string& name) {
  if (name == name_of(model, symbol)) return {};
  if (std::string fault = fault_of_name(model, symbol, name); !fault.empty()) return fault;
  Model renamed = model;
  rename_to_fresh(renamed, {{symbol, name}});
  std::string fault = fault_of_meanings(model, renamed, symbol);
  if (fault.empty()) model = std::move(renamed);
  return fault;
}

void rename_to_fresh(Model& model, const std::vector<std::pair<Symbol, std::string>>& names) {
  const std::map<Symbol, std::string> fresh(names.begin(), names.end());
  for (const FormulaSite& site : formula_sites(model)) {
    // The formula is part of `model`, which is not const.
    std::string& text = const_cast<Formula*>(site.formula)->text;
    std::for_each(site.mentions.rbegin(), site.mentions.rend(), [&](const Mention& mention) {
      if (mention.meaning && fresh.contains(*mention.meaning)) {
        respell(text, mention, fresh.at(*mention.meaning));
      }
    });
  }
  const auto nodes = nodes_by_name(model);
  for (Arc& arc : model.arcs) {
    for (std::string* end : {&arc.from, &arc.to}) {
      const auto node = nodes.find(*end);
      if (node != nodes.end() && fresh.contains(node->second)) *end = fresh.at(node->second);
    }
  }
  visit_parameter_names(model.sliders, model.studies, [&](std::string& name) {
    const auto renamed = std::ranges::find_if(fresh, [&](const auto& entry) {
      const Kind kind = entry.first.kind;
      return kind != Kind::Function && kind != Kind::Event && kind != Kind::Measure &&
             name == name_of(model, entry.first);
    });
    if (renamed != fresh.end()) name = renamed->second;
  });
  for (const auto& [symbol, name] : fresh) name_field(model, symbol) = name;
}

std::vector<std::string> references_to(const Model& model, const std::set<Symbol>& symbols) {
  const auto is_meant = [&](const std::optional<Symbol>& symbol) {
    return symbol && symbols.contains(*symbol);
  };
  std::vector<std::string> references;
  for (const FormulaSite& site : formula_sites(model)) {
    if (!is_meant(site.owner) && std::ranges::any_of(site.mentions, is_meant, &Mention::meaning)) {
      references.push_back(describe(model, site));
    }
  }
  references.erase(std::unique(references.begin(), references.end()), references.end());
  return references;
}

std::vector<Dependency> dependencies_of(const Model& model) {
  const auto nodes = nodes_by_name(model);
  std::vector<Dependency> dependencies;
  for (const FormulaSite& site : formula_sites(model)) {
    std::vector<Symbol> users;
    if (site.owner) users.push_back(*site.owner);
    if (site.arc != nullptr) {
      for (const std::string* end : {&site.arc->from, &site.arc->to}) {
        if (nodes.contains(*end)) users.push_back(nodes.at(*end));
      }
    }
    for (const Mention& mention : site.mentions) {
      if (!mention.meaning) continue;
      for (const Symbol user : users) dependencies.push_back({user, *mention.meaning});
    }
  }
  return dependencies;
}

std::set<std::string> names_in(const Model& model) {
  std::set<std::string> names;
  for (const Symbol symbol : symbols_of(model)) names.insert(name_of(model, symbol));
  for (const Function& function : model.functions) {
    names.insert(function.parameters.begin(), function.parameters.end());
  }
  for (const Arc& arc : model.arcs) names.insert({arc.from, arc.to});
  for (const FormulaSite& site : formula_sites(model)) {
    for (const Mention& mention : site.mentions) names.insert(mention.name);
  }
  return names;
}

}  // namespace sojourn
