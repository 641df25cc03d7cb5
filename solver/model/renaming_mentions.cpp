#include "solver/model/renaming_mentions.h"

#include <algorithm>
#include <initializer_list>

#include "solver/expression/names.h"
#include "solver/model/derived.h"
#include "solver/model/resolver.h"

namespace sojourn {
namespace {

using Kind = Symbol::Kind;

class MentionFinder {
 public:
  explicit MentionFinder(const Model& model) : model_(model) {
    for (const Symbol symbol : symbols_of(model)) {
      index_.emplace(std::pair(symbol.kind, std::string_view(name_of(model, symbol))), symbol);
    }
  }

  std::vector<FormulaSite> run() && {
    for (const Symbol symbol : symbols_of(model_)) add_formulas_of(symbol);
    for (const Arc& arc : model_.arcs) add(arc.multiplicity, "the multiplicity of", {}, &arc);
    for (const Slider& slider : model_.sliders)
      add_saved(slider, "the slider of", slider.parameter);
    for (const Study& study : model_.studies) add_saved(study, "the study", study.name);
    if (model_.chart) add_formulas_of(*model_.chart);
    return std::move(sites_);
  }

 private:
  /// What the brackets around a name make of it.
  enum class Setting { Terms, State, Event, CallersChoice };

  /// A pair of brackets that is still open, or the whole formula.
  struct Level {
    Setting setting;
    std::optional<std::string> index{};  ///< Of a SUM or PRODUCT, which holds in its last argument.
    int commas = 0;
  };

  void add_formulas_of(Symbol owner) {
    const std::size_t i = owner.index;
    switch (owner.kind) {
      case Kind::Parameter:
        return add(model_.parameters[i].value, "the parameter", owner);
      case Kind::Balance:
        add(model_.balances[i].value, "the balance", owner);
        return add(model_.balances[i].start, "the first guess of", owner);
      case Kind::Function:
        return add(model_.functions[i].body, "the function", owner);
      case Kind::Variable:
        return add(model_.variables[i].value, "the variable", owner);
      case Kind::Place:
        return add(model_.places[i].tokens, "the tokens of", owner);
      case Kind::Measure:
        return add(model_.measures[i].value, "the measure", owner);
      case Kind::Event:
        break;
    }
    const Event& event = model_.events[i];
    add(event.value, event.timing == Timing::Immediate ? "the weight of" : "the timing of", owner);
    add(event.guard, "the guard of", owner);
    add(event.priority, "the priority of", owner);
    if (!same_keyword(event.servers.text, "INF")) add(event.servers, "the servers of", owner);
    add(event.tie_weight, "the weight of", owner);
    add(event.tie_rank, "the rank of", owner);
    add(event.updates, "the updates of", owner);
    add_resets(event.resets, owner);
  }

  /// Each item starts with an event, and the word after that is WHEN and no name.
  void add_resets(const Formula& resets, Symbol owner) {
    if (resets.empty()) return;
    add(resets, "the resets of", owner);
    std::vector<Mention>& mentions = sites_.back().mentions;
    int depth = 0;
    int position = 0;
    for (Lexer lexer(resets.text, {}); lexer.peek().kind != Token::Kind::End; ++position) {
      const Token token = lexer.next();
      if (token.is("(") || token.is("{")) ++depth;
      if (token.is(")") || token.is("}")) --depth;
      if (depth == 0 && token.is(",")) position = -1;
      if (position != 0 && position != 1) continue;
      const auto mention = std::ranges::find(mentions, token.begin, &Mention::begin);
      if (mention == mentions.end()) continue;
      if (position == 0) {
        mention->meaning = first_of({Kind::Event}, mention->name);
      } else if (token.is_keyword("WHEN")) {
        mentions.erase(mention);
      }
    }
  }

  template <typename Saved>
  void add_saved(const Saved& saved, const std::string& role, const std::string& name) {
    visit_formulas(saved, [&](const Formula& formula, bool is_measure) {
      if (formula.empty()) return;
      sites_.push_back({&formula, {}, {}, nullptr, {}, role + " `" + name + "`"});
      read_names(sites_.back(), is_measure ? Setting::Terms : Setting::State);
    });
  }

  void add_formulas_of(const Statechart& chart) {
    const auto add_actions = [&](const std::vector<Action>& actions) {
      for (const Action& action : actions) add(action.value, "the diagram");
    };
    for (const Statechart::Vertex& vertex : chart.vertices) {
      add_actions(vertex.entry);
      add_actions(vertex.exit);
    }
    for (const Statechart::Transition& transition : chart.transitions) {
      if (transition.after) add(*transition.after, "the diagram");
      add(transition.guard, "the diagram");
      add_actions(transition.effect);
    }
  }

  void add(const Formula& formula, std::string_view role, std::optional<Symbol> owner = {},
           const Arc* arc = nullptr) {
    if (formula.empty()) return;
    FormulaSite& site = sites_.emplace_back(FormulaSite{&formula, role, owner, arc, {}});
    read_names(site, outermost_setting(site));
  }

  void read_names(FormulaSite& site, Setting outermost) const {
    std::vector<Level> levels{{outermost}};
    for (Lexer lexer(site.formula->text, {}); lexer.peek().kind != Token::Kind::End;) {
      const Token token = lexer.next();
      if (token.is_name()) {
        read_name(token, lexer, site, levels);
      } else if (token.is("(") || token.is("{")) {
        levels.push_back({levels.back().setting});
      } else if ((token.is(")") || token.is("}")) && levels.size() > 1) {
        levels.pop_back();
      } else if (token.is(",")) {
        ++levels.back().commas;
      }
    }
  }

  [[nodiscard]] Setting outermost_setting(const FormulaSite& site) const {
    if (!site.owner) return Setting::State;
    const auto [kind, index] = *site.owner;
    if (kind == Kind::Function) return Setting::CallersChoice;
    const bool is_balance = kind == Kind::Balance && site.formula == &model_.balances[index].value;
    return kind == Kind::Measure || is_balance ? Setting::Terms : Setting::State;
  }

  void read_name(const Token& first, Lexer& lexer, FormulaSite& site,
                 std::vector<Level>& levels) const {
    Mention mention{first.text, first.begin, first.end, {}, {}};
    while (lexer.accept(".") && lexer.peek().is_name()) {
      mention.name += "." + lexer.next().text;
      mention.end = lexer.taken_end();
    }
    const Setting setting = levels.back().setting;
    if (lexer.accept("{")) {
      const Setting term = same_keyword(mention.name, "X") ? Setting::Event : Setting::State;
      levels.push_back({is_builtin(mention.name) ? setting : term});
      return;
    }
    if (lexer.accept("(")) {
      const bool is_family = site.mentions.empty() && is_distribution(site);
      if (!is_family && !is_builtin(mention.name)) mention.meaning = function(mention.name);
      const bool is_deferred = mention.meaning && setting == Setting::Terms;
      levels.push_back({is_deferred ? Setting::CallersChoice : setting});
      if (derived::has_index(mention.name, model_) && lexer.peek().is_name())
        levels.back().index = lexer.peek().text;
    } else if (!is_argument(mention.name, site) && !is_index(mention.name, levels)) {
      resolve(mention, setting, site);
    }
    site.mentions.push_back(std::move(mention));
  }

  void resolve(Mention& mention, Setting setting, const FormulaSite& site) const {
    if (setting == Setting::Event) {
      mention.meaning = first_of({Kind::Event}, mention.name);
      return;
    }
    std::optional<Symbol> other = first_of(
        {Kind::Parameter, Kind::Balance, Kind::Place, Kind::Variable, Kind::Event}, mention.name);
    if (!other) other = function(mention.name);
    const std::optional<Symbol> measure = first_of({Kind::Measure}, mention.name);
    const bool competes = measure && other && measure != site.owner;
    mention.meaning = !other || (competes && setting == Setting::Terms) ? measure : other;
    if (competes && setting == Setting::CallersChoice) mention.rival = measure;
  }

  [[nodiscard]] bool is_distribution(const FormulaSite& site) const {
    if (!site.owner || site.owner->kind != Kind::Event) return false;
    const Event& event = model_.events[site.owner->index];
    return event.timing == Timing::General && site.formula == &event.value;
  }

  [[nodiscard]] bool is_argument(const std::string& name, const FormulaSite& site) const {
    return site.owner && site.owner->kind == Kind::Function &&
           std::ranges::count(model_.functions[site.owner->index].parameters, name) > 0;
  }

  static bool is_index(const std::string& name, const std::vector<Level>& levels) {
    return std::ranges::any_of(levels, [&](const Level& level) {
      return level.index == name && (level.commas == 0 || level.commas == 3);
    });
  }

  [[nodiscard]] std::optional<Symbol> first_of(std::initializer_list<Kind> kinds,
                                               std::string_view name) const {
    for (const Kind kind : kinds) {
      if (const auto found = index_.find({kind, name}); found != index_.end()) return found->second;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Symbol> function(std::string_view name) const {
    for (std::size_t i = 0; i < model_.functions.size(); ++i) {
      if (same_keyword(model_.functions[i].name, name)) return Symbol{Kind::Function, i};
    }
    return std::nullopt;
  }

  const Model& model_;
  std::map<std::pair<Kind, std::string_view>, Symbol> index_;
  std::vector<FormulaSite> sites_;
};

}  // namespace

std::vector<FormulaSite> formula_sites(const Model& model) {
  return MentionFinder(model).run();
}

std::map<std::string, Symbol, std::less<>> nodes_by_name(const Model& model) {
  std::map<std::string, Symbol, std::less<>> nodes;
  for (const Symbol symbol : symbols_of(model)) {
    if (symbol.kind == Kind::Place || symbol.kind == Kind::Event) {
      nodes.emplace(name_of(model, symbol), symbol);
    }
  }
  return nodes;
}

}  // namespace sojourn
