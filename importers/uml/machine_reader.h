#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "importers/uml/behaviour.h"
#include "importers/uml/marte.h"
#include "importers/uml/membership.h"

namespace sojourn::uml {

/// Reads one state machine or activity, of UML 1.x or 2.x, from a repository.
class MachineReader {
 public:
  MachineReader(const Repository& repository, const Membership& membership,
                const MarteVariables& variables, const Membership::Parts& parts);
  MachineReader(const MachineReader&) = delete;
  MachineReader& operator=(const MachineReader&) = delete;

  Machine read() &&;

 private:
  using Transition = Statechart::Transition;

  // Vertices, in machine_reader.cpp.
  [[nodiscard]] bool is_activity() const {
    return machine_.chart.kind == Statechart::Kind::Activity;
  }
  [[nodiscard]] bool is_region(const Element& element) const;
  void read_contents(const Element& container, int state, std::string_view region, int depth);
  void read_vertex(const Element& element, int state, std::string_view region, int depth);
  void read_state(const Element& element, int state);
  void read_action(const Element& element, int action);
  void read_use(const Element& element, int vertex);
  int point_of(Machine::Use& use, const std::string& id, VertexKind kind, const Element& drawn);
  void read_lane(const Element& partition, int outer);
  void read_remarks(const Drawing* drawing);
  void read_attributes();

  // Edges and timing, in edge_reader.cpp.
  [[nodiscard]] std::string title_of(int vertex) const;
  int vertex_of(const Element& end);
  void read_edge(const Element& edge);
  void read_name(const Element& edge, Transition& transition);
  void read_flow(const Element& edge, const std::string& title);
  void time_transition(const Element& annotated, const std::string& title, Transition& transition);
  void time_vertices();
  void read_constraint(const Element& constraint);

  const Repository& repository_;
  const Membership& membership_;
  const Membership::Parts& parts_;
  Machine machine_;
  BehaviourReader behaviours_;
  MarteReader marte_;
  std::vector<const Element*> elements_;  ///< By vertex.
  std::set<const Element*> ends_;
  std::map<const Element*, int> leaving_;    ///< How many edges leave each.
  std::map<const Element*, int> stand_ins_;  ///< For what is no vertex itself, but has edges.
  std::vector<const Element*> partitions_;
  std::map<int, int> empty_regions_;
  bool has_triggers_ = false;
  std::size_t uncounted_ = 0;
};

}  // namespace sojourn::uml
