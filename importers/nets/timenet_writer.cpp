#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "importers/nets/choices.h"
#include "importers/nets/outgoing.h"
#include "importers/nets/terms.h"
#include "importers/text/xml.h"

namespace sojourn::nets {
namespace {

using enum Operation;
using Kind = Syntax::Kind;

constexpr auto kTimeNetWords = std::to_array<std::string_view>(
    {"E", "P", "I", "R", "x", "e", "IF", "THEN", "ELSE", "AND", "OR", "NOT", "INF", "true", "false",
     "UNIFORM", "DETERMINISTIC"});

class TimeNetWriter {
 public:
  explicit TimeNetWriter(const Model& model)
      : out_(model, "TimeNET", kTimeNetWords), net_(out_.net()) {
    spelling_ = {
        [this](const Syntax& part) { return special(part); }, "AND", "OR", "NOT ", "=", "/=", true};
    // The definitions stand in a column on the left.
    origin_ = out_.origin({260, 40});
  }

  Written write() && {
    text_ =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<net id=\"0\" netclass=\"eDSPN\" "
        "xmlns=\"http://pdv.cs.tu-berlin.de/TimeNET/schema/eDSPN\"\n"
        "  xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"\n"
        "  xsi:schemaLocation=\"http://pdv.cs.tu-berlin.de/TimeNET/schema/eDSPN "
        "etc/schemas/eDSPN.xsd\">\n";
    for (const Place& place : net_.places) {
      out_.turn_to(place.name, place.origin);
      write_node("place", place,
                 fmt::format(R"(initialMarking="{}")", text(out_.value(place.tokens, 0))));
    }
    // The schema fixes the order of the elements.
    for (const Timing timing :
         {Timing::Exponential, Timing::Immediate, Timing::Deterministic, Timing::General}) {
      for (std::size_t i = 0; i < net_.events.size(); ++i) {
        if (net_.events[i].timing == timing) write_transition(i);
      }
    }
    const std::vector<Link> links = links_with_guards();
    for (const bool inhibitors : {false, true}) {
      for (const Link& link : links) {
        if (link.arc.inhibitor == inhibitors) write_arc(link);
      }
    }
    for (const Definition& parameter : net_.parameters) write_parameter(parameter);
    for (const Definition& measure : net_.measures) write_measure(measure);
    for (const Note& note : net_.notes) {
      write_text("comment",
                 fmt::format(R"(commentText="{}")", escape_xml(printable_name(note.text))),
                 note.corner);
    }
    return out_.finish(text_ + "</net>\n");
  }

 private:
  struct Link {
    Arc arc;
    Syntax times;
  };

  std::string new_id() { return fmt::format("0.{}", ids_used_++); }

  [[nodiscard]] std::string at(Point point) const {
    return fmt::format(R"(x="{:.0f}" y="{:.0f}")", point.x - origin_.x, point.y - origin_.y);
  }

  std::optional<std::string> special(const Syntax& part) {
    if (part.kind == Kind::Name) return out_.is_place(part.name) ? "#" + part.name : part.name;
    if (part.kind == Kind::Braces && part.operands.size() == 2) {
      return fmt::format("E{{{} IF ({})}}", spelt(part.operands[0], spelling_),
                         spelt(part.operands[1], spelling_));
    }
    if (is_call(part, "I") || is_call(part, "R"))
      return part.name + "[" + spelt_list(part.operands, spelling_) + "]";
    if (is_call(part, "Uniform")) return "UNIFORM(" + spelt_list(part.operands, spelling_) + ")";
    if (is_call(part, "Weibull")) return "WEIBULL(" + spelt_list(part.operands, spelling_) + ")";
    if (is_call(part, "EXP") && is_in_density_)
      return "e^(" + spelt_list(part.operands, spelling_) + ")";
    if (part.kind == Kind::Call || (part.kind == Kind::Operator && part.operation == Remainder)) {
      out_.warn(fmt::format("TimeNET lacks `{}`, and will report a fault",
                            part.kind == Kind::Call ? part.name : "%"));
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string plain(const Syntax& syntax) const {
    return escape_xml(spelt(syntax, spelling_));
  }

  [[nodiscard]] std::string text(const Syntax& number) const {
    const std::vector<Case> cases = cases_of(number);
    if (cases.size() == 1) return plain(cases.front().value);
    std::string choice;
    for (std::size_t i = 0; i + 1 < cases.size(); ++i) {
      choice +=
          fmt::format("IF {}: {}; ", plain(all_of(cases[i].conditions)), plain(cases[i].value));
    }
    return choice + "ELSE " + plain(cases.back().value) + ";";
  }

  template <typename Node>
  void write_node(std::string_view kind, const Node& node, const std::string& attributes) {
    const std::string& id = ids_[node.name] = new_id();
    const Placement& placement = node.placement.value();
    text_ += fmt::format(
        "  <{0} id=\"{1}\" {2} type=\"node\">\n    <graphics orientation=\"{3:.0f}\" {4}/>\n"
        "    <label id=\"{1}.0\" text=\"{5}\" type=\"text\">\n      <graphics x=\"{6:.0f}\" "
        "y=\"{7:.0f}\"/>\n"
        "    </label>\n  </{0}>\n",
        kind, id, attributes, placement.rotation, at(placement.centre), node.name,
        placement.label.x - 3 * static_cast<double>(node.name.size()), placement.label.y + 22);
  }

  void write_transition(std::size_t index) {
    const Event& event = net_.events[index];
    out_.turn_to(event.name, event.origin);
    const std::string policy =
        fmt::format(R"(preemptionPolicy="{}")", event.resumes ? "PRS" : "PRD");
    if (event.timing == Timing::Immediate) {
      const std::string guard =
          event.guard.empty() ? "" : plain(without_choices(out_.condition(event.guard)));
      write_node(
          "immediateTransition", event,
          fmt::format(R"(weight="{}" priority="{}" enablingFunction="{}")",
                      text(out_.value(event.value)), text(out_.value(event.priority)), guard));
    } else if (event.timing == Timing::Exponential) {
      // TimeNET takes the mean delay, and gives one that depends on the marking a single server.
      const Syntax own_rate = out_.value(event.value);
      const bool is_held = is_endless(event.servers) && !out_.varies(own_rate);
      const Syntax rate = is_held ? own_rate : out_.whole_rate(index);
      const bool is_inverse =
          rate.kind == Kind::Operator && rate.operation == Divide && literal(rate.operands[0]) == 1;
      write_node(
          "exponentialTransition", event,
          fmt::format(R"(delay="{}" serverType="{}" {})",
                      text(is_inverse ? rate.operands[1] : operation(Divide, number(1), rate)),
                      is_held ? "InfiniteServer" : "ExclusiveServer", policy));
    } else if (event.timing == Timing::Deterministic) {
      write_node("deterministicTransition", event,
                 fmt::format(R"(delay="{}" {})", text(out_.value(event.value)), policy));
    } else {
      is_in_density_ = true;
      write_node("generalTransition", event,
                 fmt::format(R"(delay="{};" {})", plain(out_.density(event)), policy));
      is_in_density_ = false;
    }
  }

  /// Only immediate transitions have guards. A timed one gets an input arc that asks for one token
  /// more than there is while the guard fails.
  std::vector<Link> links_with_guards() {
    std::vector<Link> links;
    for (const Arc& arc : net_.arcs) links.push_back({arc, out_.value(arc.multiplicity)});
    for (const Event& event : net_.events) {
      if (event.guard.empty() || event.timing == Timing::Immediate) continue;
      if (net_.places.empty()) {
        out_.warn(event.name, event.origin.where,
                  "the guard is left out, since TimeNET has none for timed transitions");
        continue;
      }
      auto input = std::ranges::find_if(links, [&](const Link& link) {
        return link.arc.to == event.name && !link.arc.inhibitor;
      });
      if (input == links.end()) {
        input = links.insert(
            input,
            {{net_.places.front().name, event.name, false, {}, {}, event.origin}, number(0)});
      }
      input->times = call("IF", {out_.condition(event.guard), input->times,
                                 operation(Add, named(input->arc.from), number(1))});
      out_.warn(event.name, event.origin.where,
                "TimeNET has no guards for timed transitions, so an input arc's multiplicity does "
                "the same");
    }
    return links;
  }

  void write_arc(const Link& link) {
    const Arc& arc = link.arc;
    out_.turn_to(arc.to, arc.origin);
    const std::string id = new_id();
    const std::string_view kind = arc.inhibitor ? "inhibit" : "arc";
    text_ += fmt::format(
        "  <{0} id=\"{1}\" fromNode=\"{2}\" toNode=\"{3}\" type=\"connector\">\n"
        "    <inscription id=\"{1}.0\" text=\"{4}\" type=\"inscriptionText\">\n      <graphics "
        "x=\"0\" y=\"0\"/>\n"
        "    </inscription>\n",
        kind, id, ids_.at(arc.from), ids_.at(arc.to), text(link.times));
    for (std::size_t i = 0; i < arc.bends.size(); ++i) {
      text_ += fmt::format(
          "    <handle id=\"{}.{}\">\n      <graphics orientation=\"0\" {}/>\n    </handle>\n", id,
          i + 1, at(arc.bends[i]));
    }
    text_ += fmt::format("  </{}>\n", kind);
  }

  void write_text(std::string_view kind, const std::string& attributes,
                  std::optional<Point> corner = {}) {
    const Point where = corner ? *corner : Point{origin_.x + 10, origin_.y + 20 * ++lines_};
    text_ += fmt::format("  <{0} id=\"{1}\" {2} type=\"text\">\n    <graphics {3}/>\n  </{0}>\n",
                         kind, new_id(), attributes, at(where));
  }

  void write_parameter(const Definition& parameter) {
    out_.turn_to(parameter.name, parameter.origin);
    if (parameter.value.empty()) out_.warn("TimeNET needs a value");
    write_text("definition",
               fmt::format(R"(name="{}" defType="{}" expression="{}")", parameter.name,
                           out_.is_integer(parameter.name) ? "int" : "real",
                           parameter.value.empty() ? "" : text(out_.value(parameter.value))));
  }

  /// In terms of E{} and P{}, with no choice inside or outside them; nothing if that cannot be.
  std::optional<Syntax> measure_of(Syntax syntax) {
    if (syntax.kind == Kind::Call) return std::nullopt;
    if (syntax.kind != Kind::Braces) {
      for (Syntax& operand : syntax.operands) {
        std::optional<Syntax> held = measure_of(std::move(operand));
        if (!held) return std::nullopt;
        operand = std::move(*held);
      }
      return syntax;
    }
    const Syntax& subject = syntax.operands.front();
    if (syntax.name == "P") return braces("P", without_choices(subject));
    if (syntax.name == "E") return mean_of(subject, {});
    const auto event = std::ranges::find(net_.events, subject.name, &Event::name);
    if (syntax.name != "X" || event == net_.events.end() || event->timing != Timing::Exponential)
      return std::nullopt;
    const auto index = static_cast<std::size_t>(event - net_.events.begin());
    return mean_of(out_.whole_rate(index), {without_choices(out_.enabling(index))});
  }

  [[nodiscard]] Syntax mean_of(const Syntax& number_of_state,
                               const std::vector<Syntax>& conditions) const {
    Syntax sum = number(0);
    for (Case& each : cases_of(number_of_state)) {
      each.conditions.insert(each.conditions.begin(), conditions.begin(), conditions.end());
      Syntax term = braces("E", each.value);
      if (!each.conditions.empty() && out_.varies(each.value)) {
        term.operands.push_back(all_of(std::move(each.conditions)));
      } else if (!each.conditions.empty()) {
        term = folded(Multiply, each.value, braces("P", all_of(std::move(each.conditions))));
      }
      sum = folded(Add, std::move(sum), std::move(term));
    }
    return sum;
  }

  void write_measure(const Definition& measure) {
    out_.turn_to(measure.name, measure.origin);
    const std::optional<Syntax> held = measure_of(out_.measure(measure));
    if (!held) {
      return out_.warn("the measure is left out, since TimeNET has only arithmetic on E{} and P{}");
    }
    write_text("measure", fmt::format(R"(name="{}" expression="{}")", measure.name, plain(*held)));
  }

  Outgoing out_;
  const Model& net_;
  Spelling spelling_;
  Point origin_;
  std::map<std::string, std::string> ids_;
  int ids_used_ = 0;
  int lines_ = 0;
  bool is_in_density_ = false;
  std::string text_;
};

}  // namespace

Written write_timenet(const Model& net) {
  return TimeNetWriter(net).write();
}

}  // namespace sojourn::nets
