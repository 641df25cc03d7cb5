#include <algorithm>
#include <map>

#include "importers/nets/draft.h"
#include "importers/nets/readers.h"
#include "importers/nets/xml_parts.h"
#include "importers/text/excerpt.h"

namespace sojourn::nets {
namespace {

/// The parts between separators that stand outside all brackets.
std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t i = 0; i <= text.size(); ++i) {
    if (i < text.size()) {
      depth += text[i] == '(' || text[i] == '[' ? 1 : (text[i] == ')' || text[i] == ']' ? -1 : 0);
      if (depth != 0 || separators.find(text[i]) == std::string_view::npos) continue;
    }
    const std::string_view part = Excerpt{text.substr(start, i - start), {}}.trimmed().text;
    if (!part.empty()) parts.emplace_back(part);
    start = i + 1;
  }
  return parts;
}

/// A node's data is spread over the attributes of its properties.
XmlElement property_with(XmlElement entity, std::string_view attribute) {
  for (const XmlElement property : entity.child("properties").children()) {
    if (property.has_attribute(attribute)) return property;
  }
  return {};
}

Formula property(XmlElement entity, std::string_view attribute) {
  return formula_of(property_with(entity, attribute), attribute);
}

Draft::Node oris_node(XmlElement entity) {
  const XmlElement name = property_with(entity, "name");
  Draft::Node node{text_of(entity, "uuid"), text_of(name, "name"), entity.where(),
                   point_of(entity)};
  if (const std::optional<Point> label = point_of(name, "satellite-"); label && node.centre) {
    node.label = Point{label->x - node.centre->x, label->y - node.centre->y};
  }
  return node;
}

class OrisReader {
 public:
  Draft read(XmlElement entities) && {
    draft_.dialect = Dialect::Oris;
    for (const XmlElement entity : entities.children()) add(entity);
    for (const XmlElement segment : segments_) {
      if (!joints_.contains(segment.attribute("from")))
        draft_.faults.attempt([&] { add_arc(segment); });
    }
    if (followed_ < segments_.size()) {
      draft_.remarks.add(entities.where(), "an arc that does not start at a node is left out");
    }
    const auto count = [&](Draft::Value kind) {
      return std::ranges::count(draft_.transitions, kind, &Draft::Transition::kind);
    };
    if (count(Draft::Value::Delay) > 1 && count(Draft::Value::Weight) > 0) {
      draft_.remarks.add(
          entities.where(),
          "if deterministic transitions are due together, the immediate ones that the "
          "first enables go before the others; in ORIS they compete with them");
    }
    return std::move(draft_);
  }

 private:
  void add(XmlElement entity) {
    const std::string_view kind = entity.name();
    if (kind == "place") {
      draft_.places.push_back({oris_node(entity), property(entity, "marking")});
    } else if (kind == "transition") {
      add_transition(entity);
    } else if (kind == "joint") {
      joints_.emplace(entity.attribute("uuid"), point_of(entity).value_or(Point{}));
    } else if (kind == "arc" || kind == "inhibitor-arc") {
      segments_.push_back(entity);
      leaving_.emplace(entity.attribute("from"), entity);
    } else if (kind == "note") {
      draft_.notes.push_back({entity.text(), point_of(entity).value_or(Point{}), {}});
    } else if (kind == "resource") {
      draft_.refuse(entity.where(), "the net", "preemptive resources");
    } else if (kind != "note-connector") {
      warn_of_unknown(entity, draft_.remarks);
    }
  }

  void add_transition(XmlElement entity) {
    Draft::Transition transition{oris_node(entity)};
    transition.rotation = entity.number("rotation-angle").value_or(0) * kDegreesPerRadian;
    transition.guard = property(entity, "enabling-function");
    const Formula updates = property(entity, "marking-update");
    for (const std::string& update : split(updates.text, ",;")) {
      const std::size_t sign = update.find('=');
      if (sign == std::string::npos) {
        throw ModelError(updates.where, fmt::format("the update `{}` lacks its `=`", update));
      }
      transition.updates.emplace_back(update.substr(0, sign),
                                      Formula(update.substr(sign + 1), updates.where));
    }
    transition.resets = split(property(entity, "reset-transitions").text, ",; ");
    if (const XmlElement timing = property_with(entity, "property-data-type")) {
      set_timing(timing, transition);
    } else if (property_with(entity, "eft")) {
      draft_.refuse(entity.where(), fmt::format("`{}`", transition.name),
                    "a time interval without a distribution");
    }
    draft_.transitions.push_back(std::move(transition));
  }

  void set_timing(XmlElement timing, Draft::Transition& transition) {
    const std::string_view type = timing.attribute("property-data-type");
    const auto set = [&](Draft::Value kind, Formula value) {
      transition.kind = kind;
      transition.value = std::move(value);
    };
    if (type.ends_with("immediate") || type.ends_with("deterministic")) {
      transition.priority = formula_of(timing, "priority", "0");
    }
    if (type.ends_with("immediate")) {
      set(Draft::Value::Weight, formula_of(timing, "weight", "1"));
    } else if (type.ends_with("deterministic")) {
      set(Draft::Value::Delay, formula_of(timing, "value"));
      transition.tie_weight = formula_of(timing, "weight", "1");
    } else if (type.ends_with("exponential")) {
      set(Draft::Value::Rate, formula_of(timing, "lambda"));
    } else if (type.ends_with("uniform")) {
      set(Draft::Value::Family, Formula("uniform"));
      transition.arguments = {formula_of(timing, "eft"), formula_of(timing, "lft")};
    } else if (type.ends_with("erlang")) {
      set(Draft::Value::Family, Formula("erlang"));
      transition.arguments = {formula_of(timing, "k"), formula_of(timing, "lambda")};
    } else if (type.ends_with("expolynomial")) {
      set(Draft::Value::Density, density_of(timing));
    } else {
      draft_.refuse(timing.where(), fmt::format("`{}`", transition.name),
                    fmt::format("the distribution `{}`", type));
    }
  }

  /// The pieces, each on its interval, as one sum.
  static Formula density_of(XmlElement timing) {
    const std::vector<std::string> pieces = split(timing.attribute("expressions"), ",;");
    const std::vector<std::string> starts = split(timing.attribute("efts"), ",;");
    const std::vector<std::string> ends = split(timing.attribute("lfts"), ",;");
    if (pieces.empty() || starts.size() != pieces.size() || ends.size() != pieces.size()) {
      throw ModelError(timing.where(),
                       "an expolynomial needs an eft and an lft for each expression");
    }
    Formula density("", timing.where());
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      density.text +=
          fmt::format("{}({}) * R[{}, {}]", i == 0 ? "" : " + ", pieces[i], starts[i], ends[i]);
    }
    return density;
  }

  /// Follows the segments through their joints.
  void add_arc(XmlElement segment) {
    Draft::Arc arc{text_of(segment, "from"), {}, segment.where()};
    while (true) {
      ++followed_;
      if (segment.name() == "inhibitor-arc") arc.kind = Draft::Arc::Kind::Inhibitor;
      for (const char* attribute : {"multiplicity", "weight"}) {
        if (property_with(segment, attribute)) arc.multiplicity = property(segment, attribute);
      }
      const auto joint = joints_.find(segment.attribute("to"));
      if (joint == joints_.end()) break;
      if (leaving_.count(joint->first) != 1 || followed_ > segments_.size()) {
        throw ModelError(segment.where(), "an arc ends, branches or circles at a joint");
      }
      arc.bends.push_back(joint->second);
      segment = leaving_.find(joint->first)->second;
    }
    arc.to = text_of(segment, "to");
    draft_.arcs.push_back(std::move(arc));
  }

  Draft draft_;
  std::map<std::string_view, Point> joints_;
  std::vector<XmlElement> segments_;
  std::multimap<std::string_view, XmlElement> leaving_;
  std::size_t followed_ = 0;
};

}  // namespace

bool is_oris(std::string_view text) {
  return xml_root(text).name == "tpn-editor";
}

LoadedModel read_oris(const Input& input) {
  const XmlDocument document(input.text, input.file.string());
  const XmlElement entities = document.root().child("tpn-entities");
  if (!entities) throw ModelError(document.root().where(), "the file has no `<tpn-entities>`");
  LoadedModel loaded;
  finish(OrisReader().read(entities), loaded);
  return loaded;
}

}  // namespace sojourn::nets
