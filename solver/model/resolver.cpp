#include "solver/model/resolver.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "solver/expression/names.h"
#include "solver/model/derived.h"

namespace sojourn {
namespace {

constexpr int kMaxDepth = kMaxExpressionDepth + 500;
constexpr std::size_t kMaxSteps = 200'000;

struct Builtin {
  std::string_view name;
  Operation operation;
  std::size_t arguments;  ///< 0 for one or more.
};

constexpr std::array<Builtin, 9> kBuiltins = {{
    {"IF", Operation::If, 3},
    {"MIN", Operation::Min, 0},
    {"MAX", Operation::Max, 0},
    {"ABS", Operation::Abs, 1},
    {"FLOOR", Operation::Floor, 1},
    {"CEIL", Operation::Ceil, 1},
    {"SQRT", Operation::Sqrt, 1},
    {"EXP", Operation::Exp, 1},
    {"LOG", Operation::Log, 1},
}};

const Builtin* find_builtin(std::string_view name) {
  const auto* found = std::ranges::find_if(
      kBuiltins, [&](const Builtin& builtin) { return same_keyword(builtin.name, name); });
  return found == kBuiltins.end() ? nullptr : found;
}

void expect_arguments(const Syntax& syntax, std::size_t count) {
  if (syntax.operands.size() == count) return;
  throw ModelError(syntax.where, fmt::format("`{}` takes {} argument{}, not {}", syntax.name, count,
                                             count == 1 ? "" : "s", syntax.operands.size()));
}

/// Pairs the operands up, so that a long list gives a shallow tree.
Tree fold(Operation operation, std::span<Tree> operands) {
  if (operands.size() == 1) return std::move(operands.front());
  const std::size_t half = operands.size() / 2;
  return Tree::combine(operation, fold(operation, operands.first(half)),
                       fold(operation, operands.subspan(half)));
}

/// `m - WITH(m, K, 5)` is exactly 0 where K is 5, whatever the error of m, unless m has no value.
void cancel_equals(Tree& tree) {
  if (tree.kind != Tree::Kind::Operator || tree.operation != Operation::Subtract) return;
  if (tree.operands[0] == tree.operands[1])
    tree = Tree::combine(Operation::Multiply, Tree::constant(0), std::move(tree.operands[0]));
}

template <typename Map>
void append_keys(const Map& map, std::vector<std::string>& names) {
  for (const auto& entry : map) names.push_back(entry.first);
}

}  // namespace

bool is_builtin(std::string_view name) {
  return find_builtin(name) != nullptr;
}

Tree Resolver::measure(const Definition& measure) {
  return inline_body({&measure.value, measure.name, nullptr, {}, {}}, Reads::Terms);
}

Tree Resolver::resolve(const Syntax& syntax, Context context) {
  if (++depth_ > kMaxDepth || ++steps_ > kMaxSteps) {
    throw ModelError(syntax.where, fmt::format("with the definitions that it uses, the expression "
                                               "has more than {} levels or {} parts",
                                               kMaxDepth, kMaxSteps));
  }
  Tree tree;
  switch (syntax.kind) {
    case Syntax::Kind::Number:
      tree = Tree::constant(syntax.number);
      break;
    case Syntax::Kind::Name:
      tree = name(syntax, context);
      break;
    case Syntax::Kind::Call:
      tree = call(syntax, context);
      break;
    case Syntax::Kind::Braces:
      tree = braces(syntax, context);
      break;
    case Syntax::Kind::Operator:
      tree = Tree::combine(syntax.operation, resolve_all(syntax.operands, context));
      if (setup_.readings != nullptr) cancel_equals(tree);
      break;
  }
  --depth_;
  return tree;
}

std::vector<Tree> Resolver::resolve_all(const std::vector<Syntax>& operands, Context context) {
  std::vector<Tree> trees;
  trees.reserve(operands.size());
  for (const Syntax& operand : operands) trees.push_back(resolve(operand, context));
  return trees;
}

Tree Resolver::name(const Syntax& syntax, Context context) {
  if (const Frame* frame = context.frame) {
    const auto found = std::ranges::find(frame->parameters, syntax.name);
    if (found != frame->parameters.end()) {
      const auto index = static_cast<std::size_t>(found - frame->parameters.begin());
      return resolve(frame->arguments[index], {context.reads, frame->caller});
    }
  }
  const auto parameter = scope_.parameters_.find(syntax.name);
  const auto event = scope_.events_.find(syntax.name);
  const bool is_rate =
      event != scope_.events_.end() && event->second->timing == Timing::Exponential;
  if (const auto measure = scope_.measures_.find(syntax.name);
      context.reads == Reads::Terms && measure != scope_.measures_.end()) {
    // `MEASURE K K;` reports the parameter, and is no cycle.
    const bool is_own = context.frame != nullptr && context.frame->body == &measure->second->value;
    if (!is_own || (parameter == scope_.parameters_.end() && !is_rate)) {
      if (setup_.readings != nullptr && !compares(*measure->second))
        return reading({syntax.name, {}, syntax.where});
      return inline_body({&measure->second->value, syntax.name, context.frame, {}, {}},
                         Reads::Terms);
    }
  }
  if (parameter != scope_.parameters_.end()) {
    if (setup_.readings != nullptr && scope_.unsettled_.contains(syntax.name))
      return reading({syntax.name, {}, syntax.where});
    if (setup_.is_structural) {
      scope_.is_structural_[static_cast<std::size_t>(parameter->second -
                                                     scope_.definitions_.data())] = true;
    }
    return Tree::constant(value_of(*parameter->second, context));
  }
  if (const auto state = scope_.state_names_.find(syntax.name);
      state != scope_.state_names_.end() && (context.reads == Reads::State || !is_rate)) {
    return state_name(syntax, state->second, context);
  }
  if (is_rate) {
    if (setup_.readings != nullptr) {
      const Definition own{{}, Formula(spell_name(syntax.name), syntax.where), {}};
      std::vector<Term> terms;
      static_cast<void>(scope_.measure(own, terms));
      return reading({syntax.name, {}, syntax.where});
    }
    Tree rate =
        inline_body({&event->second->value, syntax.name, context.frame, {}, {}}, Reads::State);
    if (context.reads != Reads::State && !rate.is_constant()) {
      throw ModelError(syntax.where,
                       fmt::format("the rate of `{0}` depends on the state, so it has no single "
                                   "value here; in a measure, write E{{{0}}} or X{{{0}}}",
                                   syntax.name));
    }
    return rate;
  }
  if (const Function* function = find_function(syntax.name);
      function != nullptr && function->parameters.empty()) {
    return inline_body({&function->body, function->name, context.frame, {}, {}}, context.reads);
  }
  fail_unknown(syntax, context);
}

Tree Resolver::state_name(const Syntax& syntax, const StateName& state, Context context) const {
  if (!state.alternatives.empty()) {
    throw ModelError(syntax.where, fmt::format("several states are called `{}`; choose among {}",
                                               syntax.name, list_names(state.alternatives)));
  }
  if (context.reads == Reads::Terms) {
    throw ModelError(syntax.where,
                     fmt::format("`{0}` changes with the state; did you mean `{1}{{{0}}}`?",
                                 syntax.name, state.active_value ? "P" : "E"));
  }
  if (context.reads == Reads::Constants) {
    throw ModelError(syntax.where,
                     fmt::format("{} cannot depend on `{}`, which changes with the state",
                                 setup_.what, syntax.name));
  }
  Tree slot = Tree::read(state.slot);
  if (!state.active_value) return slot;
  return Tree::combine(Operation::Equal, std::move(slot), Tree::constant(*state.active_value));
}

void Resolver::fail_unknown(const Syntax& syntax, Context context) const {
  const std::string& name = syntax.name;
  if (scope_.measures_.contains(name)) {
    throw ModelError(syntax.where, fmt::format("the measure `{}` can be used only in another "
                                               "measure, and outside braces",
                                               name));
  }
  if (scope_.events_.contains(name)) {
    throw ModelError(syntax.where,
                     fmt::format("`{0}` is not an EXP event, so its name gives no rate; a "
                                 "measure's X{{{0}}} tells how often it occurs",
                                 name));
  }
  if (find_function(name) != nullptr) {
    throw ModelError(syntax.where, fmt::format("the function `{}` needs its arguments", name));
  }
  std::vector<std::string> known;
  if (context.frame != nullptr) {
    known.assign(context.frame->parameters.begin(), context.frame->parameters.end());
  }
  if (context.reads == Reads::Terms) append_keys(scope_.measures_, known);
  append_keys(scope_.state_names_, known);
  append_keys(scope_.parameters_, known);
  append_keys(scope_.events_, known);
  const std::string hint = did_you_mean(name, known);
  throw ModelError(syntax.where, fmt::format("unknown name `{}`{}", name,
                                             hint.empty() ? "; define it, as with CONST" : hint));
}

const Function* Resolver::find_function(std::string_view name) const {
  const auto& functions = scope_.model().functions;
  const auto found = std::ranges::find_if(
      functions, [&](const Function& function) { return same_keyword(function.name, name); });
  return found == functions.end() ? nullptr : &*found;
}

Tree Resolver::call(const Syntax& syntax, Context context) {
  if (std::optional<Tree> tree = builtin(syntax, context)) return std::move(*tree);
  if (const Function* function = find_function(syntax.name)) {
    expect_arguments(syntax, function->parameters.size());
    return inline_body(
        {&function->body, function->name, context.frame, function->parameters, syntax.operands},
        context.reads);
  }
  if (derived::is_meant(syntax.name, scope_.model())) {
    const auto evaluate = [&](const Syntax& argument) {
      const Tree tree = resolve(argument, context);
      return tree.is_constant() ? std::optional(tree.value) : std::nullopt;
    };
    return resolve(derived::write_out(syntax, {scope_.model(), evaluate, false, kMaxSteps}, steps_),
                   context);
  }
  if (is_with(syntax.name, scope_.model())) return with(syntax, context);
  std::vector<std::string> known{"WITH"};
  for (const Function& function : scope_.model().functions) known.push_back(function.name);
  for (const Builtin& builtin : kBuiltins) known.emplace_back(builtin.name);
  for (std::string& name : derived::names()) known.push_back(std::move(name));
  const bool is_term = syntax.name.size() == 1 &&
                       std::string_view("EPXATepxat").find(syntax.name) != std::string_view::npos;
  throw ModelError(syntax.where,
                   fmt::format("unknown function `{}`{}", syntax.name,
                               is_term ? fmt::format("; did you mean `{}{{...}}`?", syntax.name)
                                       : did_you_mean(syntax.name, known)));
}

std::optional<Tree> Resolver::builtin(const Syntax& syntax, Context context) {
  const Builtin* found = find_builtin(syntax.name);
  if (found == nullptr) return std::nullopt;
  if (found->arguments > 0 || syntax.operands.empty()) {
    expect_arguments(syntax, std::max<std::size_t>(found->arguments, 1));
  }
  std::vector<Tree> operands = resolve_all(syntax.operands, context);
  return found->arguments > 0 ? Tree::combine(found->operation, std::move(operands))
                              : fold(found->operation, operands);
}

Tree Resolver::braces(const Syntax& syntax, Context context) {
  if (std::optional<Tree> tree = builtin(syntax, context)) return std::move(*tree);
  if (derived::is_meant(syntax.name, scope_.model()) || is_with(syntax.name, scope_.model()))
    throw ModelError(syntax.where, fmt::format("`{}` takes round brackets", syntax.name));
  const auto is = [&](std::string_view letter) { return same_keyword(syntax.name, letter); };
  if (!is("E") && !is("P") && !is("X") && !is("A") && !is("T")) {
    throw ModelError(syntax.where, fmt::format("unknown `{}{{}}`; a measure is built from E{{}}, "
                                               "P{{}}, X{{}}, A{{}} and T{{}}",
                                               syntax.name));
  }
  if (context.reads != Reads::Terms) {
    throw ModelError(syntax.where, fmt::format("`{}{{}}` can be used only in a measure, and not "
                                               "inside other braces",
                                               syntax.name));
  }
  if (setup_.readings != nullptr) {
    throw ModelError(syntax.where, fmt::format("beside WITH, `{}{{}}` needs a name; make it a "
                                               "MEASURE of its own, and use that",
                                               syntax.name));
  }
  expect_arguments(syntax, 1);
  if (is("X")) {
    const Syntax& event = as_typed(syntax.operands.front(), context);
    if (event.kind != Syntax::Kind::Name) {
      throw ModelError(event.where, "X{} takes the name of one event, as in X{Serve}");
    }
    return term({Term::Kind::Throughput, Program(), event.name, event.where});
  }
  Tree reward = resolve(syntax.operands.front(), {Reads::State, context.frame});
  if (is("P") || is("T")) {
    reward = Tree::combine(Operation::NotEqual, std::move(reward), Tree::constant(0));
  }
  const Term::Kind kind =
      is("A") ? Term::Kind::Accumulated : (is("T") ? Term::Kind::Passage : Term::Kind::Mean);
  return term({kind, Program(reward), {}, syntax.where});
}

const Syntax& Resolver::as_typed(const Syntax& syntax, Context context) {
  const Syntax* typed = &syntax;
  for (const Frame* frame = context.frame; frame != nullptr; frame = frame->caller) {
    const auto found = std::ranges::find(frame->parameters, typed->name);
    if (typed->kind != Syntax::Kind::Name || found == frame->parameters.end()) break;
    typed = &frame->arguments[static_cast<std::size_t>(found - frame->parameters.begin())];
  }
  return *typed;
}

Tree Resolver::term(Term term) const {
  std::vector<Term>& terms = *setup_.terms;
  const auto found = std::ranges::find_if(terms, [&](const Term& other) {
    return other.kind == term.kind && other.event == term.event && other.reward == term.reward;
  });
  const auto index = static_cast<std::uint32_t>(found - terms.begin());
  if (index == terms.size()) terms.push_back(std::move(term));
  return Tree::read(index);
}

Tree Resolver::inline_body(const Frame& frame, Reads reads) {
  for (const Frame* outer = frame.caller; outer != nullptr; outer = outer->caller) {
    if (outer->body != frame.body) continue;
    std::string cycle = fmt::format("`{}`", frame.name);
    for (const Frame* link = frame.caller; link != outer->caller; link = link->caller) {
      cycle = fmt::format("`{}` uses {}", link->name, cycle);
    }
    throw ModelError(frame.body->where, "the definitions form a cycle: " + cycle);
  }
  return resolve(parse_formula(*frame.body), {reads, &frame});
}

double Resolver::value_of(const Definition& parameter, Context context) {
  if (const auto known = scope_.values_.find(parameter.name); known != scope_.values_.end()) {
    has_read_unsettled_ = has_read_unsettled_ || scope_.unsettled_.contains(parameter.name);
    return known->second;
  }
  if (parameter.value.empty()) {
    throw ModelError(
        parameter.origin.where,
        fmt::format("`{0}` has no value; give it one, or use --set {0}=...", parameter.name));
  }
  const bool had_read_unsettled =
      std::exchange(has_read_unsettled_, scope_.unsettled_.contains(parameter.name));
  const double value =
      inline_body({&parameter.value, parameter.name, context.frame, {}, {}}, Reads::Constants)
          .value;
  if (!std::isfinite(value)) {
    throw ModelError(
        parameter.value.where,
        fmt::format("`{}` is not a finite number; look for a division by zero", parameter.name));
  }
  if (setup_.unfinished != nullptr) {
    setup_.unfinished->values_.emplace(parameter.name, value);
    if (has_read_unsettled_) setup_.unfinished->unsettled_.insert(parameter.name);
  }
  has_read_unsettled_ = has_read_unsettled_ || had_read_unsettled;
  return value;
}

}  // namespace sojourn
