#pragma once

#include "solver/traffic/bmap.h"

namespace sojourn::test {

/// The BMAP of Table 1 in Klemm, Lindemann and Lohmann, Modeling IP Traffic Using the Batch
/// Markovian Arrival Process.
inline traffic::Source klemm_source() {
  return {{{1, 0, 0},
           {1, 2, 3, 4},
           {{-228, 1, 1, 3, -248, 2, 1, 2, -288},
            {1, 2, 3, 20, 10, 30, 40, 50, 100},
            {2, 5, 7, 10, 50, 1, 1, 20, 7},
            {100, 5, 1, 0, 20, 1, 0, 0, 10},
            {100, 0, 0, 0, 100, 1, 2, 5, 50}}},
          std::nullopt,
          true};
}

}  // namespace sojourn::test
