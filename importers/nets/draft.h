#pragma once

#include <optional>
#include <string>
#include <vector>

#include "importers/formats.h"
#include "importers/nets/dialect.h"
#include "importers/nets/remarks.h"
#include "solver/expression/fault_list.h"

namespace sojourn::nets {

/// A net as its file has it: with the file's ids, names, units and expressions. A reader fills it
/// in, and finish() makes a model of it.
struct Draft {
  struct Node {
    std::string id;    ///< What arcs call it.
    std::string name;  ///< What expressions call it; the id if empty.
    SourceLocation where;
    std::optional<Point> centre{};
    std::optional<Point> label{};  ///< The centre of its name, from the node's.
  };
  struct Place : Node {
    Formula tokens{};
    std::optional<double> capacity{};
  };

  /// What a transition's `value` is.
  enum class Value {
    Missing,
    Weight,
    Rate,
    MeanDelay,  ///< Of an exponential distribution.
    Delay,
    Density,
    Family,  ///< The name of one of our distributions, which takes the `arguments`.
  };
  struct Transition : Node {
    Value kind = Value::Missing;
    Formula value{};
    std::vector<Formula> arguments{};
    Formula guard{};
    Formula priority{};  ///< Of an immediate transition, or among tied clocks.
    Formula tie_weight{};
    Formula servers{};
    bool has_endless_servers = false;
    bool resumes = false;
    std::vector<std::pair<std::string, Formula>> updates{};  ///< By the names of places.
    std::vector<std::string> resets{};                       ///< By name; in PNML, by id.
    double rotation = 0;                                     ///< As in Placement.
  };

  struct Arc {
    enum class Kind {
      Normal,
      Inhibitor,
      Test,   ///< Needs the tokens, and leaves them.
      Flush,  ///< Empties the place.
    };
    std::string from;
    std::string to;
    SourceLocation where;
    Kind kind = Kind::Normal;
    Formula multiplicity{};
    std::vector<Point> bends{};
  };

  struct Definition {
    std::string name;
    Formula value;  ///< Empty for a template, whose value the user gives.
    bool is_integer = false;
  };

  Dialect dialect = Dialect::GreatSpn;
  double pixels_per_unit = 1;
  /// Whether the file tells how transitions are turned, and from which end the bends are listed.
  bool has_directions = true;
  std::vector<Place> places;
  std::vector<Transition> transitions;
  std::vector<Arc> arcs;
  std::vector<Definition> parameters;
  std::vector<Definition> measures;  ///< One that cannot be translated is left out, with a warning.
  std::vector<Note> notes;
  Remarks remarks;
  FaultList faults;

  /// Notes the fault that the net has something which Sojourn lacks, such as "coloured tokens".
  void refuse(const SourceLocation& where, const std::string& subject, const std::string& feature);
};

/// Translates the draft into `loaded`, and adds its warnings. Throws ModelError with its faults.
void finish(Draft draft, LoadedModel& loaded);

}  // namespace sojourn::nets
