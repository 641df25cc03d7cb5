#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "importers/formats.h"
#include "importers/nets/outgoing.h"
#include "importers/nets/writers.h"
#include "importers/text/xml.h"
#include "solver/model/scope.h"

namespace sojourn::nets {
namespace {

std::string position(const Point& at) {
  return fmt::format(R"(<position x="{}" y="{}"/>)", at.x, at.y);
}

class PnmlWriter {
 public:
  explicit PnmlWriter(const Model& net) : net_(net) {
    try {
      scope_.emplace(net, Settings{}, StateNames{});
    } catch (const ModelError&) {
      // Plain numbers can still be written, and count() warns of the rest.
      scope_.emplace(nothing_, Settings{}, StateNames{});
    }
  }

  Written write() && {
    text_ =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<pnml xmlns=\"http://www.pnml.org/version-2009/grammar/pnml\">\n"
        "  <net id=\"net\" type=\"http://www.pnml.org/version-2009/grammar/ptnet\">\n"
        "    <page id=\"page\">\n";
    for (std::size_t i = 0; i < net_.places.size(); ++i) {
      const Place& place = net_.places[i];
      open_node("place", fmt::format("p{}", i + 1), place);
      if (const std::int32_t tokens = count(place.tokens, place.name, 0); tokens != 0) {
        text_ += fmt::format("        <initialMarking><text>{}</text></initialMarking>\n", tokens);
      }
      text_ += "      </place>\n";
    }
    for (std::size_t i = 0; i < net_.events.size(); ++i) {
      const Event& event = net_.events[i];
      open_node("transition", fmt::format("t{}", i + 1), event);
      text_ += "      </transition>\n";
      if (!event.guard.empty() || !event.updates.empty() || event.timing == Timing::Immediate) {
        remarks_.add_for(event.name, event.origin.where,
                         "only Sojourn reads the guard, the updates or the precedence over timed "
                         "transitions, so other tools may reach other markings");
      }
    }
    for (std::size_t i = 0; i < net_.arcs.size(); ++i) write_arc(net_.arcs[i], i);
    text_ += "    </page>\n    <toolspecific tool=\"Sojourn\" version=\"1\">\n      <model>\n";
    std::istringstream lines(write_model(net_));
    for (std::string line; std::getline(lines, line);) text_ += escape_xml(line) + "\n";
    text_ += "      </model>\n    </toolspecific>\n  </net>\n</pnml>\n";
    Written written{std::move(text_), {}};
    remarks_.append_to(written.warnings);
    return written;
  }

 private:
  template <typename Node>
  void open_node(std::string_view kind, const std::string& id, const Node& node) {
    ids_.emplace(node.name, id);
    text_ += fmt::format("      <{} id=\"{}\">\n        <name><text>{}</text></name>\n", kind, id,
                         escape_xml(printable_name(node.name)));
    if (node.placement)
      text_ += "        <graphics>" + position(node.placement->centre) + "</graphics>\n";
  }

  std::int32_t count(const Formula& formula, const std::string& owner, std::int32_t fallback) {
    try {
      if (const std::int32_t value = scope_->integer(formula, "a count"); value >= 0) return value;
    } catch (const ModelError&) {
      // Warned of below.
    }
    remarks_.add_for(
        owner, formula.where,
        fmt::format("the standard holds only fixed numbers, so other tools read {} for {}",
                    fallback, fallback == 0 ? "the tokens" : "a multiplicity"));
    return fallback;
  }

  void write_arc(const Arc& arc, std::size_t index) {
    if (!ids_.contains(arc.from) || !ids_.contains(arc.to)) return;
    const std::int32_t times = arc.multiplicity.empty() ? 1 : count(arc.multiplicity, arc.to, 1);
    text_ += fmt::format("      <arc id=\"a{}\" source=\"{}\" target=\"{}\">\n", index + 1,
                         ids_.at(arc.from), ids_.at(arc.to));
    if (times != 1)
      text_ += fmt::format("        <inscription><text>{}</text></inscription>\n", times);
    if (arc.inhibitor) {
      text_ += "        <type value=\"inhibitor\"/>\n";
      remarks_.add_for(
          arc.to, arc.origin.where,
          "an inhibitor arc is marked with `<type>`, which many tools read but the standard lacks");
    }
    if (!arc.bends.empty()) {
      text_ += "        <graphics>";
      for (const Point& bend : arc.bends) text_ += position(bend);
      text_ += "</graphics>\n";
    }
    text_ += "      </arc>\n";
  }

  const Model& net_;
  Model nothing_;
  std::optional<Scope> scope_;
  std::map<std::string, std::string> ids_;
  Remarks remarks_;
  std::string text_;
};

}  // namespace

Written write_pnml(const Model& net) {
  require_net(net);
  return PnmlWriter(net).write();
}

}  // namespace sojourn::nets
