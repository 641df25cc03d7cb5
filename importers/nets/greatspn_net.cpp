#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "importers/nets/draft.h"
#include "importers/nets/readers.h"
#include "importers/nets/records.h"
#include "importers/text/excerpt.h"
#include "importers/text/xml.h"

namespace sojourn::nets {
namespace {

constexpr double kPixelsPerInch = 120;
// The format's magic numbers.
constexpr double kNoValueYet = -7134;
constexpr double kSeeDefinitions = -510;
constexpr int kColouredMarkings = -10000;
constexpr int kParameterWeights = 20000;
constexpr int kGeneralKind = 127;
constexpr int kResultsSection = 256;

class NetFileReader {
 public:
  explicit NetFileReader(const Input& input) : input_(input), in_(input.text, input.file.string()) {
    draft_.pixels_per_unit = kPixelsPerInch;
  }

  Draft read() && {
    read_comment();
    if (in_.word("`f`") != "f") in_.fail_expecting("`f` and the numbers of places and transitions");
    markings_ = in_.count("the number of marking parameters");
    const std::size_t places = in_.count("the number of places");
    const std::size_t rates = in_.count("the number of rate parameters");
    const std::size_t transitions = in_.count("the number of transitions");
    const std::size_t groups = in_.count("the number of priority groups");
    in_.rest_of_line();
    read_definitions();
    for (std::size_t i = 0; i < markings_; ++i) read_parameter(true);
    for (std::size_t i = 0; i < places; ++i) read_place();
    draft_.faults.throw_if_any();
    for (std::size_t i = 0; i < rates; ++i) read_parameter(false);
    for (std::size_t i = 0; i < groups; ++i) {
      in_.word("a priority group");
      in_.point();
      priorities_.push_back(in_.formula("the group's priority"));
    }
    for (std::size_t i = 0; i < transitions; ++i) read_transition();
    return std::move(draft_);
  }

 private:
  void read_comment() {
    in_.line();
    std::string comment;
    while (!in_.at_end() && in_.peek() != "|")
      comment += (comment.empty() ? "" : "\n") + in_.line();
    in_.word("the `|` that ends the comment");
    const auto lines = static_cast<double>(std::ranges::count(comment, '\n'));
    draft_.notes.push_back({comment, {0, -0.3 - lines / 8}, {}});
  }

  /// Sections start with `|k`: the rate of transition k, or for 256 the measures.
  void read_definitions() {
    const std::optional<Input> file = input_.sibling(".def");
    if (!file) {
      draft_.remarks.add({input_.file.string()},
                         "there is no .def file beside it, so the net has no measures");
      return;
    }
    Records in(file->text, file->file.string());
    while (!in.at_end() && in.peek() != "|") {
      const std::string_view heading = in.peek();
      const double number =
          heading.starts_with('|') ? parse_decimal(heading.substr(1)).value_or(0) : 0;
      if (number < 1) in.fail_expecting("`|` and the number of a transition");
      in.word("a heading");
      const bool has_results = number == kResultsSection && in.peek() == "%";
      if (has_results) in.word("`%`");
      Formula body("", in.where());
      while (!in.at_end() && (!in.peek().starts_with('|') || in.peek().starts_with("||"))) {
        body.text += in.line() + "\n";
      }
      if (has_results) {
        read_results(body);
      } else {
        definitions_[number] = std::move(body);
      }
    }
  }

  /// Each is `name x y : expression;`.
  void read_results(const Formula& body) {
    for (Excerpt rest = Excerpt{body.text, body.where}.trimmed(); !rest.empty();) {
      const std::size_t length = std::min(rest.text.find(';'), rest.text.size() - 1) + 1;
      const Excerpt result = rest.first(length);
      const std::string_view name = result.text.substr(0, result.text.find_first_of(" \t:"));
      draft_.measures.push_back(
          {std::string(name), result.from(result.text.find(':') + 1).formula()});
      rest = rest.from(length).trimmed();
    }
  }

  /// Without the tags that follow a `|`.
  std::string read_name(std::string_view what) {
    const std::string name = in_.word(what);
    return name.substr(0, name.find('|'));
  }

  /// Skips the layers, and gives the text after them without its position.
  Formula read_ending() {
    while (in_.is_on_line() && in_.integer("a layer") != 0) {
    }
    if (!in_.is_on_line()) return {};
    const SourceLocation where = in_.where();
    in_.point();
    return Formula(in_.rest_of_line(), where);
  }

  void read_parameter(bool is_marking) {
    std::string name = read_name("a parameter");
    Formula value = in_.formula("the parameter's value");
    if (parse_decimal(value.text) == kNoValueYet) value.text.clear();
    in_.rest_of_line();
    draft_.parameters.push_back({std::move(name), std::move(value), is_marking});
  }

  /// Counted from 1 among the marking or the rate parameters.
  [[nodiscard]] Formula parameter(double number, bool is_marking,
                                  const SourceLocation& where) const {
    const std::size_t count = is_marking ? markings_ : draft_.parameters.size() - markings_;
    if (number < 1 || number > static_cast<double>(count)) {
      throw ModelError(where, fmt::format("there is no {} parameter number {}",
                                          is_marking ? "marking" : "rate", number));
    }
    const std::size_t index = static_cast<std::size_t>(number) - 1 + (is_marking ? 0 : markings_);
    return Formula(draft_.parameters[index].name, where);
  }

  void read_place() {
    Draft::Place place{{fmt::format("p{}", draft_.places.size() + 1), {}, in_.where()}};
    place.name = read_name("a place");
    const int tokens = in_.integer("the place's tokens");
    place.centre = in_.point();
    in_.point();
    if (!read_ending().empty() || tokens < kColouredMarkings) {
      draft_.refuse(place.where, fmt::format("the place `{}`", place.name), "coloured tokens");
    } else {
      place.tokens = tokens < 0 ? parameter(-tokens, true, place.where)
                                : Formula(std::to_string(tokens), place.where);
    }
    draft_.places.push_back(std::move(place));
  }

  [[nodiscard]] Formula value_of(const Draft::Transition& transition, double value) const {
    if (value >= 0) return Formula(fmt::format("{}", value), transition.where);
    if (value != kSeeDefinitions) return parameter(-value, false, transition.where);
    const auto found = definitions_.find(static_cast<double>(draft_.transitions.size() + 1));
    if (found != definitions_.end()) return found->second;
    throw ModelError(
        transition.where,
        fmt::format("the timing of `{}` is in the .def file of the same name, which is "
                    "missing or lacks `|{}`",
                    transition.name, draft_.transitions.size() + 1));
  }

  void read_transition() {
    Draft::Transition transition{
        {fmt::format("t{}", draft_.transitions.size() + 1), {}, in_.where()}};
    transition.name = read_name("a transition");
    const double value = in_.number("a rate or a weight");
    const int servers = in_.integer("the number of servers");
    if (servers < 0) {
      draft_.refuse(transition.where, fmt::format("`{}`", transition.name),
                    "a table of load-dependent rates");
      draft_.faults.throw_if_any();
    }
    transition.value = value_of(transition, value);
    const int kind = in_.integer("the kind of transition");
    if (kind == 0) {
      transition.kind = Draft::Value::Rate;
      transition.has_endless_servers = servers == 0 && value != kSeeDefinitions;
      transition.servers.text = value == kSeeDefinitions ? "1" : std::to_string(servers);
    } else if (kind == kGeneralKind) {
      transition.kind = value == kSeeDefinitions ? Draft::Value::Density : Draft::Value::Delay;
    } else if (kind > 0 && static_cast<std::size_t>(kind) <= priorities_.size()) {
      transition.kind = Draft::Value::Weight;
      transition.priority = priorities_[static_cast<std::size_t>(kind) - 1];
    } else {
      throw ModelError(transition.where, fmt::format("there is no priority group number {}", kind));
    }
    const std::size_t inputs = in_.count("the number of input arcs");
    constexpr std::array kRotations{90, 0, 135, 45};
    transition.rotation =
        kRotations.at(static_cast<unsigned>(in_.integer("an orientation")) % kRotations.size());
    transition.centre = in_.point();
    in_.point();
    in_.point();
    transition.guard = read_ending();
    std::string& guard = transition.guard.text;
    if (guard.starts_with('[') && guard.ends_with(']')) guard = guard.substr(1, guard.size() - 2);
    read_arcs(transition.id, inputs, Side::Input);
    read_arcs(transition.id, in_.count("the number of output arcs"), Side::Output);
    read_arcs(transition.id, in_.count("the number of inhibitor arcs"), Side::Inhibitor);
    draft_.transitions.push_back(std::move(transition));
  }

  enum class Side { Input, Output, Inhibitor };

  void read_arcs(const std::string& transition, std::size_t count, Side side) {
    for (std::size_t i = 0; i < count; ++i) {
      Draft::Arc arc{transition, {}, in_.where()};
      // A negative weight only says that the arc is drawn broken.
      const int weight = std::abs(in_.integer("the weight of an arc"));
      arc.to = fmt::format("p{}", in_.integer("the number of a place"));
      const std::size_t bends = in_.count("the number of bends");
      arc.multiplicity = read_ending();
      if (arc.multiplicity.empty()) {
        arc.multiplicity = weight >= kParameterWeights
                               ? parameter(weight - kParameterWeights + 1, true, arc.where)
                               : Formula(std::to_string(weight), arc.where);
      }
      for (std::size_t bend = 0; bend < bends; ++bend) arc.bends.push_back(in_.point());
      std::erase_if(arc.bends, [](Point bend) { return bend.x < 0 && bend.y < 0; });
      if (side != Side::Output) {
        std::swap(arc.from, arc.to);
        std::ranges::reverse(arc.bends);
      }
      if (side == Side::Inhibitor) arc.kind = Draft::Arc::Kind::Inhibitor;
      draft_.arcs.push_back(std::move(arc));
    }
  }

  const Input& input_;
  Records in_;
  Draft draft_;
  std::size_t markings_ = 0;  ///< The marking parameters come first among the draft's.
  std::vector<Formula> priorities_;
  std::map<double, Formula> definitions_;  ///< By the transition's number.
};

}  // namespace

bool is_greatspn_net(std::string_view text) {
  return Excerpt{text, {}}.trimmed().text.starts_with("|0|");
}

LoadedModel read_greatspn_net(const Input& input) {
  LoadedModel loaded;
  finish(NetFileReader(input).read(), loaded);
  return loaded;
}

}  // namespace sojourn::nets
