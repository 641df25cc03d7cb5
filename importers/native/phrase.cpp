#include "importers/native/phrase.h"

#include <fmt/core.h>

#include <map>
#include <utility>

#include "importers/native/binding_syntax.h"
#include "importers/native/spelling.h"
#include "importers/native/study_syntax.h"
#include "solver/model/effects.h"

namespace sojourn::native {
namespace {

using Part = Phrase::Part;
using spell::clause;
using spell::name;
using spell::number;
using spell::value;

std::string point(const Point& at) {
  return fmt::format("({}, {})", number(at.x), number(at.y));
}

std::string arrow(const Arc& arc) {
  return arc.inhibitor ? "-o" : "->";
}

std::string_view keyword_of(Timing timing) {
  switch (timing) {
    case Timing::Immediate:
      return "IMM";
    case Timing::Deterministic:
      return "DET";
    case Timing::General:
      return "GEN";
    case Timing::Exponential:
      break;
  }
  return "EXP";
}

class Phraser {
 public:
  std::vector<Phrase> run(const Model& model) && {
    add(Section::Format, "FORMAT", {}, {{std::to_string(kFormatVersion)}});
    if (const std::optional<DiagramLink>& link = model.diagram) {
      add(Section::Diagram, "DIAGRAM", link->origin,
          {{spell::quoted(link->file)},
           {link->machine.empty() ? "" : spell::quoted(link->machine), " ", true}});
    }
    definitions(Section::Parameter, "CONST", model.parameters);
    for (const Balance& balance : model.balances) {
      add(Section::Balance, "BALANCE", balance.origin,
          {{name(balance.name)}, value(balance.value), value(balance.start, " START ")});
    }
    for (const Function& each : model.functions) function(each);
    definitions(Section::Variable, "VAR", model.variables);
    for (const Place& place : model.places) {
      add(Section::Place, "PLACE", place.origin, {{name(place.name)}, value(place.tokens)});
    }
    for (const Event& event : model.events) {
      add(Section::Event, keyword_of(event.timing), event.origin,
          {{name(event.name)},
           value(event.value),
           clause(" GUARD ", event.guard),
           clause(" PRIORITY ", event.priority),
           clause(" SERVERS ", event.servers),
           clause(" WEIGHT ", event.tie_weight),
           clause(" RANK ", event.tie_rank),
           spell::phrase(" SET ", event.updates, [](Lexer& lexer) { parse_updates(lexer); }),
           spell::phrase(" RESET ", event.resets, [](Lexer& lexer) { parse_resets(lexer); }),
           {event.resumes ? "RESUME" : "", " ", true}});
    }
    for (const Binding& each : model.bindings)
      add(Section::Binding, "BIND", each.origin, parts_of(each));
    chains(model.arcs);
    definitions(Section::Measure, "MEASURE", model.measures);
    for (const Slider& each : model.sliders)
      add(Section::Slider, "SLIDER", each.origin, parts_of(each));
    for (const Study& each : model.studies)
      add(Section::Study, "STUDY", each.origin, parts_of(each));
    for (const Note& note : model.notes) {
      add(Section::Note, "NOTE", note.origin, {{spell::quoted(note.text)}, {point(note.corner)}});
    }
    std::size_t node = 0;
    for (const Place& place : model.places) position(place, node++);
    for (const Event& event : model.events) position(event, node++);
    for (std::size_t i = 0; i < model.arcs.size(); ++i) bends(model.arcs[i], i);
    return std::move(phrases_);
  }

 private:
  void add(Section section, std::string_view keyword, const Origin& origin, std::vector<Part> parts,
           std::size_t item = 0) {
    parts.insert(parts.begin(), {std::string(keyword), ""});
    phrases_.push_back({section, std::move(parts), origin.statement, item});
  }

  void definitions(Section section, std::string_view keyword, const std::vector<Definition>& all) {
    for (const Definition& each : all) {
      add(section, keyword, each.origin, {{name(each.name)}, value(each.value)});
    }
  }

  void function(const Function& defined) {
    std::string list;
    for (const std::string& each : defined.parameters)
      list += (list.empty() ? "" : ", ") + name(each);
    add(Section::Function, "FUNCTION", defined.origin,
        {{name(defined.name)}, {"(" + list + ")", ""}, value(defined.body)});
  }

  void chains(const std::vector<Arc>& arcs) {
    const auto continues = [](const Arc& last, const Arc& next) {
      return last.origin.statement >= 0 && last.origin.statement == next.origin.statement &&
             last.to == next.from && last.multiplicity == next.multiplicity;
    };
    for (std::size_t i = 0; i < arcs.size();) {
      const Arc& first = arcs[i];
      std::vector<Part> parts{{name(first.from)}};
      do {
        parts.push_back({arrow(arcs[i])});
        parts.push_back({name(arcs[i].to)});
        ++i;
      } while (i < arcs.size() && continues(arcs[i - 1], arcs[i]));
      parts.push_back(clause(" TIMES ", first.multiplicity));
      add(Section::Arc, "ARC", first.origin, std::move(parts));
    }
  }

  /// The key, with its count from the second time on.
  Part counted(const std::string& key) {
    const int count = ++namesakes_[key];
    return {count == 1 ? key : fmt::format("{} [{}]", key, count)};
  }

  template <typename Node>
  void position(const Node& node, std::size_t item) {
    const Part key = counted(name(node.name));
    if (!node.placement) return;
    const Placement& at = *node.placement;
    add(Section::Position, "AT", node.origin,
        {key,
         {point(at.centre)},
         {at.rotation == 0 ? "" : number(at.rotation), " ROTATE ", true},
         {at.label == Point{} ? "" : point(at.label), " LABEL ", true}},
        item);
  }

  void bends(const Arc& arc, std::size_t item) {
    const Part key = counted(fmt::format("{} {} {}", name(arc.from), arrow(arc), name(arc.to)));
    if (arc.bends.empty()) return;
    std::string points;
    for (const Point& bend : arc.bends) points += (points.empty() ? "" : " ") + point(bend);
    add(Section::Bend, "BEND", arc.origin, {key, {points}}, item);
  }

  std::vector<Phrase> phrases_;
  std::map<std::string, int> namesakes_;
};

}  // namespace

std::string Phrase::text() const {
  std::string spelt;
  for (const Part& part : parts) {
    if (!part.text.empty()) spelt.append(part.lead).append(part.text);
  }
  return spelt + ';';
}

std::vector<Phrase> phrases_of(const Model& model) {
  return Phraser().run(model);
}

}  // namespace sojourn::native
