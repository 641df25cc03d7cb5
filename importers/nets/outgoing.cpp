#include "importers/nets/outgoing.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "importers/nets/drawing.h"
#include "importers/nets/terms.h"
#include "importers/text/encoding.h"
#include "solver/model/derived.h"
#include "solver/model/expolynomial.h"
#include "solver/model/renaming.h"
#include "solver/model/renaming_mentions.h"
#include "solver/model/scope.h"

namespace sojourn::nets {
namespace {

using enum Operation;
using Kind = Syntax::Kind;

std::string identifier_like(std::string_view name) {
  std::string plain;
  for (const char c : name) {
    const bool is_kept = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    if (is_kept || c == '_' || !plain.ends_with('_')) plain += is_kept ? c : '_';
  }
  return plain.empty() || plain.front() <= '9' || plain.front() == '_' ? "n" + plain : plain;
}

Syntax as_condition(Syntax syntax);

Syntax as_number(Syntax syntax) {
  if (is_condition(syntax))
    return call("IF", {as_condition(std::move(syntax)), number(1), number(0)});
  const bool tests = is_call(syntax, "IF") ||
                     (syntax.kind == Kind::Braces && (syntax.name == "P" || syntax.name == "T"));
  for (std::size_t i = 0; i < syntax.operands.size(); ++i) {
    Syntax& operand = syntax.operands[i];
    operand = tests && i == 0 ? as_condition(std::move(operand)) : as_number(std::move(operand));
  }
  return syntax;
}

Syntax as_condition(Syntax syntax) {
  if (!is_condition(syntax)) return operation(NotEqual, as_number(std::move(syntax)), number(0));
  const bool is_logic =
      syntax.operation == And || syntax.operation == Or || syntax.operation == Not;
  for (Syntax& operand : syntax.operands) {
    operand = is_logic ? as_condition(std::move(operand)) : as_number(std::move(operand));
  }
  return syntax;
}

/// c x^k exp(-rate x) on [from, to], from five numbers of an expolynomial.
Syntax term_of_density(std::span<const Syntax> p) {
  if (spelt(p[3]) == spelt(p[4])) return folded(Multiply, p[0], call("I", {p[3]}));
  Syntax term = p[0];
  if (literal(p[1]) != 0)
    term = folded(Multiply, std::move(term), operation(Power, named("x"), p[1]));
  if (literal(p[2]) != 0) {
    term = folded(Multiply, std::move(term),
                  call("EXP", {operation(Multiply, negated(p[2]), named("x"))}));
  }
  if (!same_keyword(p[4].name, "INF"))
    return folded(Multiply, std::move(term), call("R", {p[3], p[4]}));
  constexpr double kForEver = 1e9;
  return literal(p[3]) == 0
             ? term
             : folded(Multiply, std::move(term), call("R", {p[3], number(kForEver)}));
}

std::optional<Syntax> sum_of_terms(const Syntax& distribution) {
  const bool is_general = is_call(distribution, "expolynomial");
  const bool has_phases = is_call(distribution, "hypererlang");
  const bool is_discrete = is_call(distribution, "discrete");
  const std::size_t stride = is_general ? Expolynomial::kNumbersPerTerm : (has_phases ? 3 : 2);
  const std::span<const Syntax> all = distribution.operands;
  if (!(is_general || has_phases || is_discrete || is_call(distribution, "hyperexp")) ||
      all.size() % stride != 0) {
    return std::nullopt;
  }
  Syntax sum = number(0);
  for (std::size_t i = 0; i < all.size(); i += stride) {
    const std::span<const Syntax> p = all.subspan(i, stride);
    Syntax term =
        is_general ? term_of_density(p)
        : is_discrete
            ? operation(Multiply, p[0], call("I", {p[1]}))
            : operation(Multiply, p[0], call("Erlang", {p.back(), has_phases ? p[1] : number(1)}));
    sum = folded(Add, std::move(sum), std::move(term));
  }
  return sum;
}

}  // namespace

struct Outgoing::Expansion {
  bool is_measure = false;  ///< And outside its braces.
  std::map<std::string, Syntax> arguments{};
  int depth = 0;
  std::size_t* steps = nullptr;
};

void require_net(const Model& model) {
  if (model.chart || model.diagram) {
    throw UsageError(
        "a diagram cannot be written as a Petri net; write it as .sjn or as a picture");
  }
}

std::string printable_name(std::string_view name) {
  std::string text;
  while (!name.empty()) {
    const std::size_t length = utf8_length(name);
    text += length == 0 ? "?" : name.substr(0, length);
    name.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

bool is_endless(const Formula& servers) {
  Lexer lexer(servers.text, {});
  return lexer.next().is_keyword("INF") && lexer.peek().kind == Token::Kind::End;
}

Outgoing::Outgoing(Model net, std::string tool, std::span<const std::string_view> reserved)
    : net_(std::move(net)), tool_(std::move(tool)) {
  require_net(net_);
  warn_of_losses();
  warn_of_fixed_counts();
  rename(reserved);
  std::set<std::string> events;
  for (const Place& place : net_.places) places_.insert(place.name);
  for (const Event& event : net_.events) events.insert(event.name);
  for (const Arc& arc : net_.arcs) {
    if (is_place(arc.from) ? events.contains(arc.to)
                           : events.contains(arc.from) && is_place(arc.to) && !arc.inhibitor)
      continue;
    throw ModelError(arc.origin.where,
                     fmt::format("the arc from `{}` to `{}` does not join a place and a transition",
                                 arc.from, arc.to));
  }
  place_remaining_nodes(net_);
  arcs_ = surroundings_of(net_);
  find_integers();
  raise_priorities();
}

void Outgoing::warn_of_losses() {
  const auto lose = [&](const Event& event, std::string_view what) {
    warn(event.name, event.origin.where,
         fmt::format("{} cannot hold {}, so the net will behave differently", tool_, what));
  };
  for (const Event& event : net_.events) {
    if (!event.updates.empty()) lose(event, "SET");
    if (!event.resets.empty()) lose(event, "RESET");
    if (!event.tie_weight.empty() || !event.tie_rank.empty()) lose(event, "WEIGHT and RANK");
    const bool has_clock = event.timing == Timing::Deterministic || event.timing == Timing::General;
    if (has_clock && !event.servers.empty() && event.servers.text != "1")
      lose(event, "several clocks of one transition");
  }
  for (const Balance& balance : std::exchange(net_.balances, {})) {
    warn(balance.name, balance.origin.where,
         tool_ + " cannot hold BALANCE, so the first guess is written as a constant");
    net_.parameters.push_back({balance.name, balance.start, balance.origin});
  }
  if (!net_.sliders.empty() || !net_.studies.empty()) {
    remarks_.add({net_.source.file},
                 tool_ + " cannot hold sliders and studies, which are left out");
  }
}

void Outgoing::warn_of_fixed_counts() {
  std::set<std::string> seen;
  for (const FormulaSite& site : formula_sites(net_)) {
    for (const Mention& mention : site.mentions) {
      const std::string_view rest = std::string_view(site.formula->text).substr(mention.end);
      if (!site.saved.empty() || !derived::is_meant(mention.name, net_) ||
          same_keyword(mention.name, "ROUND") || !Lexer(rest, {}).peek().is("(") ||
          !seen.insert(mention.name).second) {
        continue;
      }
      remarks_.add(site.formula->where,
                   fmt::format("`{}` is written out term by term, so in {} the number of terms "
                               "will not follow a parameter",
                               mention.name, tool_));
    }
  }
}

void Outgoing::rename(std::span<const std::string_view> reserved) {
  std::set<std::string> taken = names_in(net_);
  std::set<std::string> seen;
  std::vector<std::pair<Symbol, std::string>> changes;
  for (const Symbol symbol : symbols_of(net_)) {
    const std::string& name = name_of(net_, symbol);
    const bool is_reserved = std::ranges::any_of(reserved, [&](std::string_view word) {
      return word.size() > 1 ? same_keyword(word, name) : word == name;
    });
    if (symbol.kind == Symbol::Kind::Function) continue;
    if (!seen.insert(name).second && symbol.kind != Symbol::Kind::Measure) {
      throw ModelError({net_.source.file}, fmt::format("`{}` is defined twice", name));
    }
    if (!is_reserved && identifier_like(name) == name) continue;
    const std::string stem = identifier_like(name) + (is_reserved ? "_" : "");
    std::string fresh = stem;
    for (int i = 2; !taken.insert(fresh).second; ++i) fresh = stem + std::to_string(i);
    warn(fresh, {net_.source.file}, fmt::format("the name had to be changed to suit {}", tool_));
    changes.emplace_back(symbol, fresh);
  }
  rename_to_fresh(net_, changes);
}

void Outgoing::find_integers() {
  const auto note = [&](const Formula& formula) {
    if (formula.empty() || is_endless(formula)) return;
    contains(value(formula), [&](const Syntax& part) {
      const auto found = std::ranges::find(net_.parameters, part.name, &Definition::name);
      if (part.kind != Kind::Name || found == net_.parameters.end()) return false;
      const std::optional<double> given = found->value.empty() ? 0 : literal(value(found->value));
      if (given && *given == std::floor(*given)) integers_.insert(part.name);
      return false;
    });
  };
  for (const Place& place : net_.places) note(place.tokens);
  for (const Arc& arc : net_.arcs) note(arc.multiplicity);
  for (const Event& event : net_.events) {
    note(event.servers);
    note(event.priority);
  }
}

void Outgoing::raise_priorities() {
  double lowest = 1;
  for (const Event& event : net_.events)
    lowest = std::min(lowest, literal(value(event.priority)).value_or(1));
  for (Event& event : net_.events) {
    if (lowest == 1 || event.timing != Timing::Immediate) continue;
    event.priority.text = spelt(folded(Add, value(event.priority), number(1 - lowest)));
  }
}

bool Outgoing::varies(const Syntax& syntax) const {
  return contains(
      syntax, [&](const Syntax& part) { return part.kind == Kind::Name && is_place(part.name); });
}

Syntax Outgoing::expand(const Syntax& syntax, Expansion& state) const {
  constexpr int kDeepestCall = 40;
  if (state.depth > kDeepestCall || ++*state.steps > kMostParts) {
    throw ModelError(syntax.where, "the definitions form a cycle, or are too large to write out");
  }
  if (syntax.kind == Kind::Number) return syntax;
  if (syntax.kind == Kind::Name && state.arguments.contains(syntax.name)) {
    const Syntax& argument = state.arguments.at(syntax.name);
    contains(argument, [&](const Syntax&) { return ++*state.steps > kMostParts; });
    return argument;
  }
  if (syntax.kind == Kind::Call && derived::is_meant(syntax.name, net_))
    return expand_derived(syntax, state);
  const bool is_term = syntax.kind == Kind::Braces && syntax.name.size() == 1;
  if (is_term && same_keyword(syntax.name, "X") && syntax.operands.size() == 1) {
    const Syntax& event = syntax.operands.front();
    return braces("X",
                  state.arguments.contains(event.name) ? state.arguments.at(event.name) : event);
  }
  std::vector<Syntax> operands;
  const bool was_measure = std::exchange(state.is_measure, state.is_measure && !is_term);
  for (const Syntax& operand : syntax.operands) operands.push_back(expand(operand, state));
  state.is_measure = was_measure;
  if (syntax.kind == Kind::Operator) {
    return operands.size() == 1
               ? operation(syntax.operation, std::move(operands[0]))
               : operation(syntax.operation, std::move(operands[0]), std::move(operands[1]));
  }
  if (is_term && operands.size() == 1) {
    return braces(std::string(1, static_cast<char>(std::toupper(syntax.name.front()))),
                  std::move(operands[0]));
  }
  Expansion inner{state.is_measure, {}, state.depth + 1, state.steps};
  if (syntax.kind == Kind::Name) {
    const auto measure = std::ranges::find(net_.measures, syntax.name, &Definition::name);
    const bool is_parameter =
        std::ranges::count(net_.parameters, syntax.name, &Definition::name) > 0;
    if (state.is_measure && measure != net_.measures.end() && measure->value.text != syntax.name) {
      return expand(parse_formula(measure->value), inner);
    }
    if (is_parameter || is_place(syntax.name)) return syntax;
    const auto event = std::ranges::find(net_.events, syntax.name, &Event::name);
    if (event != net_.events.end() && event->timing == Timing::Exponential) {
      return expand(parse_formula(event->value), inner);
    }
  }
  for (const Function& function : net_.functions) {
    if (!same_keyword(function.name, syntax.name) || function.parameters.size() != operands.size())
      continue;
    for (std::size_t i = 0; i < operands.size(); ++i)
      inner.arguments[function.parameters[i]] = std::move(operands[i]);
    return expand(parse_formula(function.body), inner);
  }
  if (syntax.kind == Kind::Name) return syntax;
  if (operands.empty() || (same_keyword(syntax.name, "IF") && operands.size() != 3)) {
    throw ModelError(syntax.where,
                     fmt::format("`{}` has the wrong number of arguments", syntax.name));
  }
  // The other tools' MIN and MAX take two operands.
  const bool is_extreme = same_keyword(syntax.name, "MIN") || same_keyword(syntax.name, "MAX");
  if (!is_extreme) return call(syntax.name, std::move(operands));
  Syntax extreme = std::move(operands.front());
  for (std::size_t i = 1; i < operands.size(); ++i)
    extreme = call(syntax.name, {extreme, operands[i]});
  return extreme;
}

Syntax Outgoing::expand_derived(const Syntax& derived_call, Expansion& state) const {
  const auto evaluate = [&](const Syntax& count) -> std::optional<double> {
    const Syntax plain = expand(count, state);
    if (const std::optional<double> value = literal(plain)) return value;
    if (varies(plain)) return std::nullopt;
    return Scope(net_, {}, {}).constant(Formula(spelt(plain), count.where), "a count");
  };
  return expand(derived::write_out(derived_call, {net_, evaluate, true, kMostParts}, *state.steps),
                state);
}

Syntax Outgoing::expanded(const Syntax& syntax, bool is_measure) const {
  std::size_t steps = 0;
  Expansion state{is_measure, {}, 0, &steps};
  return expand(syntax, state);
}

Syntax Outgoing::value(const Formula& formula, double usual) const {
  return formula.empty() ? number(usual) : as_number(expanded(parse_formula(formula)));
}

Syntax Outgoing::condition(const Formula& formula) const {
  return as_condition(expanded(parse_formula(formula)));
}

Syntax Outgoing::measure(const Definition& measure) const {
  return as_number(expanded(parse_formula(measure.value), true));
}

Syntax Outgoing::enabling(std::size_t event) const {
  return as_condition(expanded(all_of(arcs_[event].conditions(net_.events[event].guard))));
}

Syntax Outgoing::whole_rate(std::size_t event) const {
  const Event& timed = net_.events[event];
  if (timed.servers.empty() || timed.servers.text == "1") return value(timed.value);
  std::vector<Syntax> limits;
  if (!is_endless(timed.servers)) limits.push_back(parse_formula(timed.servers));
  for (const auto& [place, times] : arcs_[event].inputs) {
    constexpr double kNoLimit = 1e9;
    Syntax degree = literal(times) == 1 ? named(place)
                                        : call("FLOOR", {operation(Divide, named(place), times)});
    if (!literal(times)) degree = call("IF", {times, std::move(degree), number(kNoLimit)});
    if (literal(times) != 0) limits.push_back(std::move(degree));
  }
  if (limits.empty()) return value(timed.value);
  return as_number(
      expanded(folded(Multiply, parse_formula(timed.value), call("MIN", std::move(limits)))));
}

Syntax Outgoing::density(const Event& event) {
  Syntax distribution = value(event.value);
  std::vector<Syntax>& p = distribution.operands;
  if (is_call(distribution, "uniform")) return call("Uniform", std::move(p));
  if (is_call(distribution, "expolynomial")) {
    warn(event.name, event.origin.where,
         tool_ + " does not scale the density, so its mass must be 1");
  }
  if (std::optional<Syntax> sum = sum_of_terms(distribution)) return std::move(*sum);
  for (const char* reversed : {"Erlang", "Pareto", "Weibull"}) {
    if (is_call(distribution, reversed) && p.size() == 2) return call(reversed, {p[1], p[0]});
  }
  return distribution;
}

Point Outgoing::origin(Point margin) const {
  Point corner;
  const auto see = [&](Point at) {
    corner = {std::min(corner.x, at.x - margin.x), std::min(corner.y, at.y - margin.y)};
  };
  for (const Place& place : net_.places) see(place.placement.value().centre);
  for (const Event& event : net_.events) see(event.placement.value().centre);
  for (const Arc& arc : net_.arcs) std::ranges::for_each(arc.bends, see);
  for (const Note& note : net_.notes) see(note.corner);
  return corner;
}

Written Outgoing::finish(std::string text) const {
  Written written{std::move(text), {}};
  remarks_.append_to(written.warnings);
  return written;
}

}  // namespace sojourn::nets
