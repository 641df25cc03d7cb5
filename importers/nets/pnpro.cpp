#include <algorithm>
#include <map>
#include <set>

#include "importers/nets/draft.h"
#include "importers/nets/readers.h"
#include "importers/nets/xml_parts.h"

namespace sojourn::nets {
namespace {

class ProjectReader {
 public:
  ProjectReader(XmlElement project, XmlElement net) : net_(net) {
    draft_.pixels_per_unit = kPixelsPerProjectUnit;
    for (const XmlElement page : project.children("measures")) {
      if (page.attribute("gspn-name") == net.attribute("name")) pages_.push_back(page);
    }
  }

  Draft read() && {
    const std::vector<XmlElement> nodes = net_.child("nodes").children();
    for (const XmlElement node : nodes) {
      if (node.name() == "constant" || node.name() == "template") add_parameter(node);
    }
    for (const XmlElement node : nodes) add_node(node);
    for (const XmlElement arc : net_.child("edges").children()) add_arc(arc);
    for (const XmlElement page : pages_) {
      for (const XmlElement formula : page.child("formulas").children("formula"))
        add_measure(formula);
    }
    return std::move(draft_);
  }

 private:
  static std::string ticked(XmlElement node) { return "`" + text_of(node, "name") + "`"; }

  void add_node(XmlElement node) {
    const std::string_view kind = node.name();
    if (kind == "place") {
      add_place(node);
    } else if (kind == "transition") {
      add_transition(node);
    } else if (kind == "text-box") {
      draft_.notes.push_back({node.text(), point_of(node).value_or(Point{}), {}});
    } else if (kind != "constant" && kind != "template" && !kind.starts_with("color-")) {
      warn_of_unknown(node, draft_.remarks);
    }
  }

  void add_parameter(XmlElement node) {
    if (!node.attribute("domain").empty()) {
      draft_.refuse(node.where(), "the constant " + ticked(node), "coloured tokens");
    }
    const bool is_template = node.name() == "template";
    const bool is_integer = node.attribute(is_template ? "type" : "consttype") == "INTEGER";
    const std::string name = text_of(node, "name");
    draft_.parameters.push_back(
        {name, is_template ? stored_value(node) : formula_of(node, "value"), is_integer});
    if (!is_integer) reals_.insert(name);
  }

  /// What a template was last solved with, or else last played with.
  Formula stored_value(XmlElement node) {
    std::vector<std::string> values;
    const auto note = [&](const Formula& value) {
      if (!value.empty() && std::ranges::count(values, value.text) == 0)
        values.push_back(value.text);
    };
    for (const XmlElement page : pages_) {
      for (const XmlElement each : page.child("assignments").children("assignment")) {
        const bool is_single =
            !each.has_attribute("bind-model") || each.attribute("bind-model") == "SINGLE_VALUE";
        if (is_single && each.attribute("varname") == node.attribute("name"))
          note(formula_of(each, "single-val"));
      }
    }
    note(formula_of(node, "last-binding"));
    if (values.empty()) return Formula("", node.where());
    draft_.remarks.add(
        node.where(),
        fmt::format(
            "{} is a template, and takes the value {} that the file remembers{} unless it is set",
            ticked(node), values.front(),
            values.size() > 1 ? " (of " + list_names(values) + ")" : ""));
    return Formula(values.front(), node.where());
  }

  /// The file has the top left corner.
  static Draft::Node node_of(XmlElement node, double width) {
    Draft::Node read{text_of(node, "name"), {}, node.where(), point_of(node)};
    if (read.centre) read.centre = Point{read.centre->x + width / 2, read.centre->y + 1};
    if (node.has_attribute("label-x") || node.has_attribute("label-y")) {
      read.label = Point{node.number("label-x").value_or(0), node.number("label-y").value_or(1.5)};
    }
    return read;
  }

  void add_place(XmlElement node) {
    if (!node.attribute("domain").empty()) {
      draft_.refuse(node.where(), "the place " + ticked(node), "coloured tokens");
    }
    if (node.attribute("type") == "CONTINUOUS") {
      draft_.refuse(node.where(), "the place " + ticked(node), "a fluid level");
    }
    draft_.places.push_back({node_of(node, 2), formula_of(node, "marking")});
  }

  void add_transition(XmlElement node) {
    const std::string_view type = node.attribute("type");
    Draft::Transition transition{node_of(node, type == "IMM" ? 0.3 : 0.9)};
    transition.rotation = node.number("rotation").value_or(0) * kDegreesPerRadian;
    transition.guard = formula_of(node, "guard");
    if (type == "IMM") {
      transition.kind = Draft::Value::Weight;
      transition.value = formula_of(node, "weight", "1");
      transition.priority = formula_of(node, "priority");
    } else if (type == "GEN" || type == "DET") {
      transition.kind = Draft::Value::Density;
      transition.value = formula_of(node, "delay", "1");
    } else if (type == "EXP") {
      transition.kind = Draft::Value::Rate;
      transition.value = formula_of(node, "delay", "1");
      set_servers(node, transition);
    } else {
      draft_.refuse(node.where(), "the transition " + ticked(node),
                    type == "CONT" ? "a fluid flow" : fmt::format("the type `{}`", type));
    }
    draft_.transitions.push_back(std::move(transition));
  }

  void set_servers(XmlElement node, Draft::Transition& transition) {
    const Formula servers = formula_of(node, "nservers", "Infinite");
    std::string rate = transition.value.text;
    std::erase(rate, ' ');
    if (parse_decimal(rate) || reals_.contains(rate)) {
      transition.has_endless_servers = same_keyword(servers.text, "Infinite");
      transition.servers = servers;
    } else if (servers.text != "1") {
      draft_.remarks.add_for(
          transition.id, node.where(),
          "the rate is a formula, so there is one server, as in GreatSPN's solvers");
    }
  }

  void add_arc(XmlElement edge) {
    if (edge.name() != "arc") return warn_of_unknown(edge, draft_.remarks);
    Draft::Arc arc{text_of(edge, "tail"), text_of(edge, "head"), edge.where()};
    const std::string_view kind = edge.attribute(edge.has_attribute("kind") ? "kind" : "type");
    if (kind == "INHIBITOR") {
      arc.kind = Draft::Arc::Kind::Inhibitor;
    } else if (kind != "INPUT" && kind != "OUTPUT" && kind != "INPUT_OR_OUTPUT") {
      draft_.refuse(edge.where(), "an arc", fmt::format("the kind `{}`", kind));
    }
    arc.multiplicity = formula_of(edge, edge.has_attribute("mult") ? "mult" : "multiplicity");
    for (const XmlElement point : edge.children("point")) {
      if (const std::optional<Point> bend = point_of(point)) arc.bends.push_back(*bend);
    }
    draft_.arcs.push_back(std::move(arc));
  }

  void add_measure(XmlElement formula) {
    const std::string language = text_of(formula, "language");
    if (language == "ALL" || language == "STAT") return;
    if (language != "PERFORMANCE_INDEX") {
      draft_.remarks.add(formula.where(),
                         fmt::format("formulas in the language {} are left out", language));
      return;
    }
    const Formula text = formula_of(formula, "expr");
    const std::string comment = text_of(formula, "comment");
    const bool is_name = !comment.empty() && spell_name(comment) == comment;
    if (!is_name && !unnamed_.insert(text.text).second) return;
    draft_.measures.push_back(
        {is_name ? comment : fmt::format("Measure{}", unnamed_.size()), text});
  }

  XmlElement net_;
  std::vector<XmlElement> pages_;  ///< Of this net's measures.
  std::set<std::string> reals_;
  std::set<std::string> unnamed_;
  Draft draft_;
};

}  // namespace

bool is_pnpro(std::string_view text) {
  return xml_root(text).name == "project" && (text.find("<gspn") != std::string_view::npos ||
                                              text.find("GreatSPN") != std::string_view::npos);
}

LoadedModel read_pnpro(const Input& input) {
  const XmlDocument document(input.text, input.file.string());
  const std::vector<XmlElement> nets = document.root().children("gspn");
  std::vector<std::string> names;
  names.reserve(nets.size());
  for (const XmlElement net : nets) names.push_back(text_of(net, "name"));
  LoadedModel loaded;
  const XmlElement net = nets[choose_net(std::move(names), input, loaded)];
  finish(ProjectReader(document.root(), net).read(), loaded);
  return loaded;
}

}  // namespace sojourn::nets
