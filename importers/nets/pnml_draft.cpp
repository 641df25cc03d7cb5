#include "importers/nets/pnml_draft.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "importers/nets/xml_parts.h"

namespace sojourn::nets {
namespace {

/// PIPE has the top left corner of a node, which is so far from the centre.
constexpr double kPipeHalfSize = 12;

/// ISO has the value of a label in `<text>`, and PIPE in `<value>`; some tools have it bare.
Formula label_of(XmlElement element, std::string_view name) {
  const XmlElement label = element.child(name);
  for (const XmlElement holder : {label.child("text"), label.child("value"), label}) {
    if (holder) return Formula(holder.text(), holder.where());
  }
  return Formula("", element.where());
}

bool is_true(const Formula& label) {
  return same_keyword(label.text, "true");
}

class PnmlReader {
 public:
  explicit PnmlReader(XmlElement net) : net_(net), is_pipe_5_(!net.has_attribute("type")) {
    draft_.dialect = Dialect::Pipe;
  }

  Draft read() && {
    const std::string_view type = net_.attribute("type");
    for (const std::string_view coloured : {"symmetricnet", "highlevelnet", "hlpn", "pt-hlpng"}) {
      if (type.find(coloured) == std::string_view::npos) continue;
      draft_.refuse(net_.where(), "the net", "coloured tokens (it is a high-level net)");
      return std::move(draft_);
    }
    is_pipe_ = net_.child("transition").child("timed") || net_.child("arc").child("arcpath");
    draft_.has_directions = is_pipe_;
    read_page(net_);
    for (Draft::Arc& arc : draft_.arcs) {
      arc.from = resolved(arc.from, arc.where);
      arc.to = resolved(arc.to, arc.where);
    }
    if (colours_.size() > 1) {
      draft_.refuse(
          colour_where_, "the net",
          fmt::format("coloured tokens ({})", list_names({colours_.begin(), colours_.end()})));
    }
    const auto is_immediate = [](const Draft::Transition& each) {
      return each.kind == Draft::Value::Weight;
    };
    if (!draft_.transitions.empty() && std::ranges::all_of(draft_.transitions, is_immediate)) {
      draft_.remarks.add(net_.where(),
                         "all transitions are immediate, so no time passes in this net");
    }
    read_execution_policy(net_, draft_);
    return std::move(draft_);
  }

 private:
  /// Each page has coordinates of its own, so it is drawn below those before it.
  void read_page(XmlElement page) {
    constexpr double kBetweenPages = 150;
    if (bottom_) {
      double top = 0;
      for (const XmlElement node : page.children()) {
        top = std::min(top, node.child("graphics").child("position").number("y").value_or(0));
      }
      shift_ = *bottom_ + kBetweenPages - top;
    }
    for (const XmlElement element : page.children()) add(element);
    for (const XmlElement inner : page.children("page")) read_page(inner);
  }

  void add(XmlElement element) {
    const std::string_view kind = element.name();
    if (kind == "place") {
      add_place(element);
    } else if (kind == "transition") {
      add_transition(element);
    } else if (kind == "arc") {
      add_arc(element);
    } else if (kind == "referencePlace" || kind == "referenceTransition") {
      references_.emplace(text_of(element, "id"), text_of(element, "ref"));
    } else if (kind == "definition") {
      draft_.parameters.push_back({text_of(element, "name"), formula_of(element, "expression")});
      definitions_.emplace(text_of(element, "id"), text_of(element, "name"));
    } else if (kind == "labels") {
      draft_.notes.push_back(
          {element.child("text").text(), point_of(element).value_or(Point{}), {}});
    } else if (kind == "instance") {
      draft_.refuse(element.where(), "the net", "instances of modules");
    } else if (constexpr std::array kHarmless{"page", "name", "graphics", "toolspecific", "token",
                                              "tokenclass", "finalmarkings", "stategroup",
                                              "declaration"};
               std::ranges::count(kHarmless, kind) == 0) {
      warn_of_unknown(element, draft_.remarks);
    }
  }

  [[nodiscard]] std::string resolved(std::string id, const SourceLocation& where) const {
    constexpr int kLongestChain = 1000;
    for (int step = 0; references_.contains(id); ++step) {
      if (step == kLongestChain) {
        throw ModelError(where,
                         fmt::format("the reference node `{}` refers to itself in the end", id));
      }
      id = references_.at(id);
    }
    return id;
  }

  [[nodiscard]] std::optional<Point> position(XmlElement element) const {
    const std::optional<Point> point = point_of(element);
    return point ? std::optional(Point{point->x, point->y + shift_}) : std::nullopt;
  }

  Draft::Node node_of(XmlElement element) {
    Draft::Node node{text_of(element, "id"), label_of(element, "name").text, element.where(),
                     position(element.child("graphics").child("position"))};
    if (!node.centre) return node;
    if (is_pipe_)
      node.centre = Point{node.centre->x + kPipeHalfSize, node.centre->y + kPipeHalfSize};
    bottom_ = std::max(bottom_.value_or(node.centre->y), node.centre->y);
    return node;
  }

  /// PIPE writes `Default,2,Red,0`, in which a count may be a formula with commas of its own.
  Formula count_of(XmlElement element, std::string_view name) {
    if (element.child(name == "inscription" ? "hlinscription" : "hlinitialMarking")) {
      draft_.refuse(net_.where(), "the net", "coloured tokens (it is a high-level net)");
    }
    if (std::optional<Formula> linked = definition_for(element.child(name), "markingDefinition"))
      return *linked;
    const Formula label = label_of(element, name);
    std::vector<std::string> parts(1);
    int depth = 0;
    for (const char c : label.text) {
      depth += c == '(' ? 1 : (c == ')' ? -1 : 0);
      if (c == ',' && depth == 0) {
        parts.emplace_back();
      } else {
        parts.back() += c;
      }
    }
    if (parts.size() == 1) return label;
    if (parts.size() % 2 != 0) {
      throw ModelError(label.where,
                       fmt::format("`{}` is no list of token classes and counts", label.text));
    }
    Formula count("0", label.where);
    for (std::size_t i = 0; i < parts.size(); i += 2) {
      if (parse_decimal(parts[i + 1]) == 0) continue;
      if (colours_.insert(parts[i]).second) colour_where_ = label.where;
      count.text = parts[i + 1];
    }
    return count;
  }

  [[nodiscard]] std::optional<Formula> definition_for(XmlElement element,
                                                      std::string_view attribute) const {
    for (const XmlElement part : element.descendants("toolspecific")) {
      if (!part.has_attribute(attribute)) continue;
      const auto found = definitions_.find(text_of(part, attribute));
      return Formula(found == definitions_.end() ? text_of(part, attribute) : found->second,
                     part.where());
    }
    return std::nullopt;
  }

  void add_place(XmlElement element) {
    Draft::Place place{node_of(element), count_of(element, "initialMarking")};
    const Formula capacity = label_of(element, "capacity");
    const std::optional<double> limit = parse_decimal(capacity.text);
    if (!capacity.empty() && !limit) {
      throw ModelError(capacity.where,
                       fmt::format("the capacity `{}` is not a number", capacity.text));
    }
    if (limit > 0) place.capacity = limit;
    draft_.places.push_back(std::move(place));
  }

  void add_transition(XmlElement element) {
    Draft::Transition transition{node_of(element)};
    transition.rotation = parse_decimal(label_of(element, "orientation").text).value_or(0);
    if (element.child("timed") || element.child("rate")) {
      read_pipe_timing(element, transition);
    } else {
      read_stochastic_annotation(net_, element, transition, draft_);
    }
    if (element.child("condition") || element.child("delay") || element.child("interval")) {
      draft_.refuse(element.where(), fmt::format("`{}`", transition.id),
                    element.child("condition") ? "a condition on coloured tokens"
                                               : "a time interval without a distribution");
    }
    draft_.transitions.push_back(std::move(transition));
  }

  void read_pipe_timing(XmlElement element, Draft::Transition& transition) {
    const bool is_timed = !element.child("timed") || is_true(label_of(element, "timed"));
    transition.kind = is_timed ? Draft::Value::Rate : Draft::Value::Weight;
    transition.value =
        definition_for(element, "rateDefinition").value_or(label_of(element, "rate"));
    if (transition.value.empty()) transition.value.text = "1";
    transition.priority = label_of(element, "priority");
    if (transition.priority.empty() && is_pipe_5_) transition.priority.text = "0";
    transition.has_endless_servers = is_timed && is_true(label_of(element, "infiniteServer"));
    if (transition.has_endless_servers && !is_pipe_5_ &&
        parse_decimal(transition.value.text) != 1) {
      draft_.remarks.add_for(transition.name, element.where(),
                             "the rate is multiplied by the enabling degree, as in PIPE 5; PIPE 4 "
                             "takes the degree alone");
    }
  }

  static std::string type_of(XmlElement arc) {
    for (const std::string& type : {text_of(arc.child("type"), "value"), label_of(arc, "type").text,
                                    label_of(arc, "arctype").text, text_of(arc, "type")}) {
      if (!type.empty()) return type;
    }
    return "normal";
  }

  void add_arc(XmlElement element) {
    using enum Draft::Arc::Kind;
    static const std::map<std::string, Draft::Arc::Kind> kKinds = {
        {"normal", Normal},        {"regular", Normal}, {"inhibitor", Inhibitor},
        {"inhibition", Inhibitor}, {"test", Test},      {"read", Test},
        {"biflow", Test},          {"reset", Flush}};
    Draft::Arc arc{text_of(element, "source"), text_of(element, "target"), element.where()};
    const std::string type = type_of(element);
    const auto kind = std::ranges::find_if(
        kKinds, [&](const auto& each) { return same_keyword(each.first, type); });
    if (kind == kKinds.end())
      return draft_.refuse(element.where(), "an arc", fmt::format("the type `{}`", type));
    arc.kind = kind->second;
    arc.multiplicity = count_of(element, "inscription");
    if (is_pipe_ && is_pipe_5_ && type == "inhibitor") {
      if (!arc.multiplicity.empty() && arc.multiplicity.text != "1") {
        draft_.remarks.add_for(
            arc.to, arc.where,
            "an inhibitor arc blocks at one token whatever its weight, as in PIPE 5");
      }
      arc.multiplicity = {};
    }
    const std::vector<XmlElement> path = element.children("arcpath");
    const std::vector<XmlElement> points = path.size() > 2
                                               ? std::vector(path.begin() + 1, path.end() - 1)
                                               : element.child("graphics").children("position");
    for (const XmlElement point : points) {
      if (const std::optional<Point> bend = position(point)) arc.bends.push_back(*bend);
    }
    draft_.arcs.push_back(std::move(arc));
  }

  XmlElement net_;
  bool is_pipe_ = false;
  bool is_pipe_5_;  ///< If it is PIPE at all.
  Draft draft_;
  std::map<std::string, std::string> references_;
  std::map<std::string, std::string> definitions_;  ///< Names by id.
  std::set<std::string> colours_;
  SourceLocation colour_where_;
  double shift_ = 0;
  std::optional<double> bottom_;
};

}  // namespace

Draft draft_of_pnml(XmlElement net) {
  return PnmlReader(net).read();
}

XmlElement tool_part(XmlElement element, std::string_view tool) {
  for (const XmlElement part : element.children("toolspecific")) {
    if (part.attribute("tool") == tool) return part;
  }
  return {};
}

}  // namespace sojourn::nets
