#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "importers/nets/outgoing.h"
#include "importers/nets/terms.h"
#include "importers/nets/xml_parts.h"

namespace sojourn::nets {
namespace {

using enum Operation;
using Kind = Syntax::Kind;

constexpr auto kGreatSpnWords = std::to_array<std::string_view>(
    {"A",        "E",         "F",        "G",          "I",       "R",
     "S",        "U",         "X",        "x",          "o",       "AF",
     "AG",       "AX",        "EF",       "EG",         "EX",      "CN",
     "If",       "when",      "ever",     "in",         "is",      "en",
     "and",      "or",        "not",      "All",        "Act",     "Card",
     "Subclass", "True",      "False",    "Infinite",   "INF",     "FN",
     "clock",    "bounds",    "deadlock", "ndeadlock",  "initial", "Min",
     "Max",      "Mod",       "Pow",      "Fract",      "Abs",     "Exp",
     "Log",      "Sqrt",      "Ceil",     "Floor",      "Round",   "Sin",
     "Cos",      "Tan",       "Uniform",  "Triangular", "Erlang",  "TruncatedExp",
     "Pareto",   "Factorial", "Binomial"});

constexpr auto kFunctions =
    std::to_array<std::string_view>({"If", "Min", "Max", "Abs", "Floor", "Ceil", "Sqrt", "Exp",
                                     "Log", "I", "R", "Uniform", "Erlang", "Pareto"});

class ProjectWriter {
 public:
  explicit ProjectWriter(const Model& model)
      : out_(model, "GreatSPN", kGreatSpnWords), net_(out_.net()) {
    spelling_ = {
        [this](const Syntax& part) { return special(part); }, "&&", "||", "!", "==", "!=", true};
    // The editor shows nothing left of or above its origin, and the constants stand at the top.
    origin_ = out_.origin({60, 100});
  }

  Written write() && {
    text_ =
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n"
        "<project name=\"Sojourn\" version=\"121\">\n  <gspn name=\"Net\">\n    <nodes>\n";
    write_parameters();
    for (const Place& place : net_.places) {
      out_.turn_to(place.name, place.origin);
      text_ += fmt::format("      <place name=\"{}\" marking=\"{}\" {}/>\n", place.name,
                           count(out_.value(place.tokens, 0)),
                           at(place.placement.value().centre, {1, 1}));
    }
    for (std::size_t i = 0; i < net_.events.size(); ++i) write_transition(i);
    for (std::size_t i = 0; i < net_.notes.size(); ++i) write_note(net_.notes[i], i);
    text_ += "    </nodes>\n    <edges>\n";
    for (const Arc& arc : net_.arcs) write_arc(arc);
    text_ += "    </edges>\n  </gspn>\n";
    write_measures();
    return out_.finish(text_ + "</project>\n");
  }

 private:
  [[nodiscard]] std::string at(Point pixels, Point half = {}) const {
    return fmt::format(R"(x="{:.10g}" y="{:.10g}")",
                       (pixels.x - origin_.x) / kPixelsPerProjectUnit - half.x,
                       (pixels.y - origin_.y) / kPixelsPerProjectUnit - half.y);
  }

  /// As GreatSPN types it, once written.
  [[nodiscard]] bool is_integer(const Syntax& syntax) const {
    constexpr double kLargestInt = 2e9;
    if (syntax.kind == Kind::Number)
      return syntax.number == std::floor(syntax.number) && syntax.number < kLargestInt;
    if (syntax.kind == Kind::Name)
      return out_.is_place(syntax.name) || out_.is_integer(syntax.name);
    if (is_condition(syntax) || is_call(syntax, "FLOOR") || is_call(syntax, "CEIL")) return true;
    const bool is_real =
        syntax.kind == Kind::Operator
            ? syntax.operation == Divide || syntax.operation == Power
            : is_call(syntax, "SQRT") || is_call(syntax, "EXP") || is_call(syntax, "LOG");
    return !is_real && std::ranges::all_of(syntax.operands,
                                           [&](const Syntax& each) { return is_integer(each); });
  }

  /// A real operand keeps GreatSPN from dividing as integers.
  [[nodiscard]] std::string real(const Syntax& syntax) const {
    if (!is_integer(syntax)) return spelt(syntax, spelling_);
    return syntax.kind == Kind::Number ? spelt(syntax, spelling_) + ".0"
                                       : "1.0 * (" + spelt(syntax, spelling_) + ")";
  }

  std::optional<std::string> special(const Syntax& part) {
    if (part.kind == Kind::Number) {
      if (is_integer(part)) return fmt::format("{:.0f}", part.number);
      std::string text = fmt::format("{}", part.number);
      if (text.find('.') == std::string::npos)
        text.insert(std::min(text.find('e'), text.size()), ".0");
      return text;
    }
    if (part.kind == Kind::Name) return out_.is_place(part.name) ? "#" + part.name : part.name;
    if (part.kind == Kind::Call) {
      const auto* known = std::ranges::find_if(
          kFunctions, [&](std::string_view name) { return is_call(part, name); });
      if (known == kFunctions.end()) {
        out_.warn(fmt::format("GreatSPN lacks `{}`, and will mark it as a fault", part.name));
      }
      return fmt::format("{}[{}]", known == kFunctions.end() ? part.name : *known,
                         spelt_list(part.operands, spelling_));
    }
    if (part.kind != Kind::Operator) return std::nullopt;
    if (part.operation == Remainder) return "Mod[" + spelt_list(part.operands, spelling_) + "]";
    if (part.operation != Power && part.operation != Divide) return std::nullopt;
    if (part.operation == Divide && !(is_integer(part.operands[0]) && is_integer(part.operands[1])))
      return std::nullopt;
    return fmt::format("{}[{}, {}]", part.operation == Power ? "Pow" : "Fract",
                       real(part.operands[0]), spelt(part.operands[1], spelling_));
  }

  [[nodiscard]] std::string text(const Syntax& syntax) const {
    return escape_xml(spelt(syntax, spelling_));
  }
  [[nodiscard]] std::string count(const Syntax& syntax) const {
    return is_integer(syntax) ? text(syntax) : "Round[" + text(syntax) + "]";
  }

  void write_parameters() {
    double x = 1;
    for (const Definition& parameter : net_.parameters) {
      out_.turn_to(parameter.name, parameter.origin);
      const std::string_view type = out_.is_integer(parameter.name) ? "INTEGER" : "REAL";
      text_ += parameter.value.empty()
                   ? fmt::format(R"(      <template name="{}" type="{}")", parameter.name, type)
                   : fmt::format(R"(      <constant name="{}" consttype="{}" value="{}")",
                                 parameter.name, type, text(out_.value(parameter.value)));
      text_ += fmt::format(" x=\"{}\" y=\"1\"/>\n", std::exchange(x, x + 8));
    }
  }

  /// GreatSPN heeds the servers only if the rate is a number or a real constant.
  std::string exponential_timing(std::size_t index) {
    const Event& event = net_.events[index];
    const Syntax rate = out_.value(event.value);
    const bool is_plain =
        rate.kind == Kind::Number || (rate.kind == Kind::Name && !is_integer(rate));
    const Syntax servers =
        is_endless(event.servers) ? named("Infinite") : out_.value(event.servers);
    const bool is_held =
        is_plain && (is_endless(event.servers) || (is_integer(servers) && !out_.varies(servers)));
    return fmt::format(R"(type="EXP" delay="{}" nservers="{}")",
                       text(is_held ? rate : out_.whole_rate(index)),
                       is_held ? text(servers) : "1");
  }

  void write_transition(std::size_t index) {
    const Event& event = net_.events[index];
    out_.turn_to(event.name, event.origin);
    text_ += fmt::format("      <transition name=\"{}\" ", event.name);
    if (event.timing == Timing::Immediate) {
      text_ += fmt::format(R"(type="IMM" weight="{}" priority="{}")", text(out_.value(event.value)),
                           count(out_.value(event.priority)));
    } else if (event.timing == Timing::Exponential) {
      text_ += exponential_timing(index);
    } else {
      const bool is_fixed = event.timing == Timing::Deterministic;
      text_ +=
          fmt::format(R"(type="GEN" delay="{}")",
                      text(is_fixed ? call("I", {out_.value(event.value)}) : out_.density(event)));
    }
    if (event.resumes) out_.warn("GreatSPN cannot hold RESUME, so the net will behave differently");
    if (!event.guard.empty())
      text_ += fmt::format(" guard=\"{}\"", text(out_.condition(event.guard)));
    const Placement& placement = event.placement.value();
    if (placement.rotation != 0)
      text_ += fmt::format(" rotation=\"{}\"", placement.rotation / kDegreesPerRadian);
    text_ +=
        " " + at(placement.centre, {event.timing == Timing::Immediate ? 0.15 : 0.45, 1}) + "/>\n";
  }

  void write_note(const Note& note, std::size_t index) {
    const auto lines = std::ranges::count(note.text, '\n') + 1;
    text_ += fmt::format(
        "      <text-box name=\"__textBox{}\" shape=\"RECTANGLE\" border-color=\"none\" "
        "fill-color=\"none\" "
        "text-color=\"#000000\" width=\"{}\" height=\"{}\" {}>{}</text-box>\n",
        index, std::min<std::size_t>(note.text.size() / 2 + 2, 40), lines + 1, at(note.corner),
        escape_xml(printable_name(note.text)));
  }

  void write_arc(const Arc& arc) {
    out_.turn_to(arc.to, arc.origin);
    const std::string_view kind =
        arc.inhibitor ? "INHIBITOR" : (out_.is_place(arc.from) ? "INPUT" : "OUTPUT");
    text_ += fmt::format(R"(      <arc tail="{}" head="{}" kind="{}")", arc.from, arc.to, kind);
    if (!arc.multiplicity.empty())
      text_ += fmt::format(" mult=\"{}\"", count(out_.value(arc.multiplicity)));
    text_ += arc.bends.empty() ? "/>\n" : ">\n";
    for (const Point& bend : arc.bends) text_ += "        <point " + at(bend) + "/>\n";
    if (!arc.bends.empty()) text_ += "      </arc>\n";
  }

  /// GreatSPN's measures are sums of terms, each of which may have a constant before it.
  std::optional<std::string> measure_text(const Syntax& syntax, bool is_whole) {
    if (syntax.kind == Kind::Braces) {
      const bool is_held = syntax.name == "P" || syntax.name == "X" ||
                           (syntax.name == "E" && is_integer(syntax.operands[0]));
      return is_held ? std::optional(text(syntax)) : std::nullopt;
    }
    if (syntax.kind != Kind::Operator || syntax.operands.size() != 2) return std::nullopt;
    const Syntax& left = syntax.operands[0];
    const Syntax& right = syntax.operands[1];
    if (syntax.operation == Multiply) {
      const bool swaps = right.kind == Kind::Number;
      const Syntax& term = swaps ? left : right;
      if ((swaps ? right : left).kind != Kind::Number || term.kind != Kind::Braces)
        return std::nullopt;
      const std::optional<std::string> held = measure_text(term, false);
      return held ? std::optional(text(swaps ? right : left) + " " + *held) : std::nullopt;
    }
    if (!is_whole || (syntax.operation != Add && syntax.operation != Subtract)) return std::nullopt;
    const std::optional<std::string> first = measure_text(left, true);
    const std::optional<std::string> second = measure_text(right, false);
    if (!first || !second) return std::nullopt;
    return *first + (syntax.operation == Add ? " + " : " - ") + *second;
  }

  void write_measures() {
    text_ +=
        "  <measures gspn-name=\"Net\" name=\"Measures\">\n    <assignments/>\n    <greatspn/>\n   "
        " <formulas>\n";
    for (const Definition& measure : net_.measures) {
      out_.turn_to(measure.name, measure.origin);
      if (const std::optional<std::string> held = measure_text(out_.measure(measure), true)) {
        text_ += fmt::format(
            "      <formula comment=\"{}\" expr=\"{}\" language=\"PERFORMANCE_INDEX\"/>\n",
            measure.name, *held);
      } else {
        out_.warn(
            "the measure is left out, since GreatSPN has only sums of P{}, X{} and E{} of "
            "integers");
      }
    }
    text_ += "      <formula language=\"ALL\"/>\n    </formulas>\n  </measures>\n";
  }

  Outgoing out_;
  const Model& net_;
  Spelling spelling_;
  Point origin_;
  std::string text_;
};

}  // namespace

Written write_pnpro(const Model& net) {
  return ProjectWriter(net).write();
}

}  // namespace sojourn::nets
