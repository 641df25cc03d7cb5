#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "importers/native/part_reader.h"

namespace sojourn::native {

/// Reads AT and BEND statements, and gives them to their nodes and arcs once all are known.
class GeometryReader {
 public:
  void read_position(PartReader& in);
  void read_bends(PartReader& in);
  /// A statement that fits nothing is a warning: it is what deleting a node by hand leaves behind.
  void apply(Document& document) const;

 private:
  struct Position {
    std::string node;
    std::size_t namesake = 0;  ///< Which of the nodes of that name, from 0.
    Placement placement;
    Origin origin;
  };
  struct Bends {
    Arc arc;
    std::size_t namesake = 0;
  };

  void apply_positions(Document& document) const;
  void apply_bends(Document& document) const;

  std::vector<Position> positions_;
  std::vector<Bends> bends_;
};

}  // namespace sojourn::native
