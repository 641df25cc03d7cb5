#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "importers/format.h"

namespace sojourn::uml {

using VertexKind = Statechart::Vertex::Kind;

/// Of the vertices and transitions of one diagram, its submachines inlined.
inline constexpr std::size_t kMaxDiagramParts = 200'000;

/// The text of a note or a description, which may hold timing statements.
struct Remark {
  std::string text;
  SourceLocation where;
  bool keeps_lines = false;  ///< Its lines are lines of the file.
};

/// One state machine or activity of a file, as a reader hands it to assemble().
struct Machine {
  /// A submachine state, or an action that calls an activity.
  struct Use {
    int vertex = 0;
    std::string machine;  ///< Its id.
    /// The submachine's entry and exit points by id, and the vertices that stand for them.
    std::map<std::string, int> points{};
  };

  std::string id;
  std::string owner;  ///< Its class or package, which tells namesakes apart.
  Statechart chart;
  std::vector<Use> uses;
  std::vector<Remark> remarks;
  std::vector<Definition> parameters;
  /// Of its class, with their initial values. Those that it mentions become VARs or CONSTs.
  std::vector<Definition> attributes;
  std::vector<Diagnostic> warnings;
  /// Thrown only if this machine is wanted, so that the file's others still open.
  std::vector<Diagnostic> faults;

  /// The file's ids of the chart's parts, by index. A list may be shorter than the chart's.
  std::vector<std::string> vertex_ids;
  std::vector<std::string> transition_ids;
  std::vector<std::string> lane_ids;
  std::vector<std::string> comment_ids;

  /// The region of a state, or of Statechart::kNone, that the key stands for; made if need be.
  int region_of(int state, std::string_view key = {});
  /// The first region of the state, which holds its entry and exit points; made if need be.
  int first_region(int state);
  int add_vertex(std::string_view vertex_id, VertexKind kind, std::string_view name, int region,
                 SourceLocation where);
  /// Statechart::kNone if there is none.
  [[nodiscard]] int find(std::string_view vertex_id) const;
  void add_transition(std::string_view transition_id, Statechart::Transition transition);
  /// Adds an initial vertex that the file only implies, and its transition.
  void add_initial(int region, int target, const SourceLocation& where);
  /// Notes something that would change the results, and that the chart cannot hold.
  void refuse(std::string element, std::string what, SourceLocation where);

 private:
  std::map<std::string, int, std::less<>> vertices_;
  std::map<std::pair<int, std::string>, int> regions_;
  std::map<int, int> first_regions_;
  std::map<std::string, int> refusals_;
};

/// The composite state around a vertex, or Statechart::kNone.
int parent_of(const Statechart& chart, int vertex);
/// Whether a vertex lies in a state, at any depth.
bool is_inside(const Statechart& chart, int vertex, int state);

/// The model of the machine that the input asks for: its submachines inlined, the machines that it
/// exchanges signals with beside it, and the timing that its notes state. `A+B` asks for several.
/// Throws ChoiceError if the choice is unclear, and ModelError.
LoadedModel assemble(std::vector<Machine> machines, const Input& input);

}  // namespace sojourn::uml
