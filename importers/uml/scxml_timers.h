#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "importers/text/xml.h"
#include "importers/uml/machine.h"

namespace sojourn::uml {

/// The delayed `<send>`s of an SCXML document.
///
/// The usual one, sent on entering a state that the event then leaves, is a delay of that
/// transition. Any other gets a region of its own, with a state for while it is pending.
class ScxmlTimers {
 public:
  ScxmlTimers(const XmlElement& root, Machine& machine);

  /// What a statement that starts or cancels a timer does; nothing for any other statement.
  [[nodiscard]] std::optional<std::vector<Action>> actions_of(const XmlElement& statement) const;
  /// Gives a transition of that state its delay, if its trigger is a usual timer.
  void time(const XmlElement& state, Statechart::Transition& transition);
  void add_regions();
  [[nodiscard]] std::vector<std::string> events() const;

 private:
  struct Start {
    XmlElement statement;
    std::string delay;
    bool repeats = false;
  };
  struct Timer {
    std::vector<Start> starts;
    std::vector<XmlElement> cancels;
    std::size_t listeners = 0;
    bool is_usual = true;
  };

  void read_script(const XmlElement& script);
  void classify(const std::string& event, Timer& timer, const std::vector<XmlElement>& listeners);
  void read_delay_of(const Start& start, Statechart::Transition& transition);

  Machine& machine_;
  std::map<std::string, Timer> timers_;
  std::map<const void*, std::vector<Action>> actions_;
};

/// Whether an `event` attribute's descriptor, such as `error` or `error.*`, matches an event.
bool matches_event(std::string_view descriptor, std::string_view event);

}  // namespace sojourn::uml
