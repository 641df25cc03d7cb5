#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "importers/nets/draft.h"
#include "importers/nets/readers.h"
#include "importers/nets/records.h"

namespace sojourn::nets {
namespace {

constexpr double kPixelsPerUnit = 135;
constexpr std::string_view kComment = "--";

/// The words that start a record after the transitions.
constexpr std::array<std::string_view, 8> kFormulaRecords = {
    "EXP_DELAY", "DET_DELAY",   "GEN_DELAY", "WEIGHT",
    "FUNCTION",  "CARDINALITY", "MEASURE",   "DELAYPAR_DEF"};

/// Such as `<MD>`, which stands for a formula that comes later.
bool is_deferred(const Formula& formula) {
  return formula.text.starts_with('<');
}

class TextReader {
 public:
  explicit TextReader(const Input& input) : in_(input.text, input.file.string(), kComment) {
    draft_.dialect = Dialect::TimeNet;
    draft_.pixels_per_unit = kPixelsPerUnit;
    draft_.has_directions = false;
  }

  Draft read() && {
    while (!in_.at_end()) read_record();
    for (const auto& [heading, found] : {std::pair{"PLACES:", draft_.places.size()},
                                         {"TRANSITIONS:", draft_.transitions.size()},
                                         {"REWARD_MEASURES:", draft_.measures.size()}}) {
      const auto announced = announced_.find(heading);
      if (announced == announced_.end() || announced->second == found) continue;
      throw ModelError(in_.where(), fmt::format("the file announces `{} {}`, but has {}", heading,
                                                announced->second, found));
    }
    for (const Draft::Transition& transition : draft_.transitions) require(transition.value);
    for (const Draft::Arc& arc : draft_.arcs) require(arc.multiplicity);
    return std::move(draft_);
  }

 private:
  static void require(const Formula& formula) {
    if (!is_deferred(formula)) return;
    throw ModelError(formula.where,
                     fmt::format("the formula for this `{}` is missing", formula.text));
  }

  void read_record() {
    const SourceLocation where = in_.where();
    const std::string key = in_.word("a record");
    if (key == "NET_TYPE:") {
      const std::string type = in_.word("the type of net");
      if (!same_keyword(type, "eDSPN") && type != "DSPN" && type != "GSPN" && type != "CDSPN") {
        draft_.refuse(where, "the net", fmt::format("TimeNET's class `{}`", type));
      }
    } else if (key == "DESCRIPTION:") {
      in_.rest_of_line();
    } else if (key.ends_with(':')) {
      announced_[key] = in_.count("a number of records");
    } else if (key == "DEFINITION_PARAMETER" || key == "MARKPAR" || key == "DELAYPAR") {
      draft_.parameters.push_back({in_.word("a name"), in_.formula("the parameter's value")});
      in_.rest_of_line();
    } else if (key == "PLACE") {
      const std::string name = in_.word("a name");
      Draft::Place place{{"p" + name, name, where}, in_.formula("the place's tokens")};
      place.centre = in_.point();
      in_.rest_of_line();
      draft_.places.push_back(std::move(place));
    } else if (key == "TRANSITION") {
      read_transition(where);
    } else if (std::ranges::count(kFormulaRecords, key) > 0) {
      read_formula_record(key, where);
    } else {
      throw ModelError(where, fmt::format("no record of a .TN file starts with `{}`", key));
    }
  }

  template <typename Meaning>
  Meaning one_of(const std::map<std::string_view, Meaning>& words, std::string_view what) {
    const auto found = words.find(in_.peek());
    if (found == words.end()) in_.fail_expecting(what);
    in_.word(what);
    return found->second;
  }

  void read_transition(const SourceLocation& where) {
    using enum Draft::Value;
    const std::string name = in_.word("a name");
    Draft::Transition transition{{"t" + name, name, where}};
    transition.value = in_.formula("a delay or a weight");
    transition.has_endless_servers = one_of<bool>({{"SS", false}, {"IS", true}}, "SS or IS");
    transition.kind =
        one_of<Draft::Value>({{"IM", Weight}, {"EXP", MeanDelay}, {"DET", Delay}, {"GEN", Density}},
                             "IM, EXP, DET or GEN");
    const std::string policy = in_.word("a firing policy");
    transition.resumes = policy == "RA" || policy == "PRS";
    const bool has_clock = transition.kind == Delay || transition.kind == Density;
    if (has_clock && !transition.resumes && policy != "RE" && policy != "PRD") {
      draft_.refuse(where, fmt::format("`{}`", name),
                    fmt::format("the firing policy `{}`", policy));
    }
    const Formula priority = in_.formula("a priority");
    if (transition.kind == Weight) transition.priority = priority;
    for (const char* unused : {"an orientation", "a phase", "a group", "the group's weight"})
      in_.number(unused);
    transition.centre = in_.point();
    in_.rest_of_line();
    for (const char* side : {"INPARC", "OUTPARC", "INHARC"}) read_arcs(name, side);
    transitions_.emplace(name, draft_.transitions.size());
    draft_.transitions.push_back(std::move(transition));
  }

  void read_arcs(const std::string& transition, const std::string& side) {
    if (in_.peek() != side + "S") in_.fail_expecting(side + "S");
    in_.word(side);
    for (std::size_t count = in_.count("the number of arcs"); count > 0; --count) {
      Draft::Arc arc{{}, "t" + transition, in_.where()};
      arc.multiplicity = in_.formula("a multiplicity");
      const std::string place = in_.word("a place");
      arc.from = "p" + place;
      for (std::size_t bends = in_.count("the number of bends"); bends > 0; --bends) {
        arc.bends.push_back(in_.point());
      }
      if (side == "OUTPARC") std::swap(arc.from, arc.to);
      if (side == "INHARC") arc.kind = Draft::Arc::Kind::Inhibitor;
      if (is_deferred(arc.multiplicity)) arcs_[{side, transition, place}] = draft_.arcs.size();
      draft_.arcs.push_back(std::move(arc));
    }
  }

  /// A choice has several `;`, so a formula ends only where the next record starts.
  Formula read_formula() {
    Formula formula("", in_.where());
    do {
      if (in_.at_end()) in_.fail_expecting("a formula that ends in `;`");
      formula.text += (formula.empty() ? "" : " ") + in_.line();
    } while (in_.at_end() ? !formula.text.ends_with(';')
                          : std::ranges::count(kFormulaRecords, in_.peek()) == 0);
    return formula;
  }

  void read_formula_record(const std::string& key, const SourceLocation& where) {
    const std::string name = in_.word("a name");
    Formula* target = nullptr;
    if (key == "MEASURE") {
      target = &draft_.measures.emplace_back(Draft::Definition{name, {}}).value;
    } else if (key == "DELAYPAR_DEF") {
      const auto found = std::ranges::find(draft_.parameters, name, &Draft::Definition::name);
      if (found != draft_.parameters.end()) target = &found->value;
    } else if (key == "CARDINALITY") {
      const std::string transition = in_.word("a transition");
      const auto found = arcs_.find({name, transition, in_.word("a place")});
      if (found != arcs_.end()) target = &draft_.arcs[found->second].multiplicity;
    } else if (const auto found = transitions_.find(name); found != transitions_.end()) {
      Draft::Transition& transition = draft_.transitions[found->second];
      target = key == "FUNCTION" ? &transition.guard : &transition.value;
    }
    if (target == nullptr) {
      throw ModelError(where, fmt::format("`{} {}` is about nothing that the net has", key, name));
    }
    *target = read_formula();
  }

  Records in_;
  Draft draft_;
  std::map<std::string, std::size_t> announced_;
  std::map<std::string, std::size_t> transitions_;
  std::map<std::array<std::string, 3>, std::size_t> arcs_;  ///< By side, transition and place.
};

}  // namespace

bool is_timenet_text(std::string_view text) {
  constexpr std::size_t kLongestComment = 1U << 16U;
  return Records(text.substr(0, kLongestComment), {}, kComment).peek() == "NET_TYPE:";
}

LoadedModel read_timenet_text(const Input& input) {
  LoadedModel loaded;
  finish(TextReader(input).read(), loaded);
  return loaded;
}

}  // namespace sojourn::nets
