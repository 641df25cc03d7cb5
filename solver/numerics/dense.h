#pragma once

#include <vector>

#include "solver/numerics/chain.h"
#include "solver/statespace/control.h"

// Dense linear algebra on plain vectors, so that one file pays for compiling Eigen's. A square
// matrix is stored by rows.

namespace sojourn {

Vector dense_product(const Vector& a, const Vector& b, std::size_t size, const Control& control);

/// A^-1 B.
Vector dense_solve(const Vector& a, const Vector& b, std::size_t size);

/// The shortest x whose product with each row is the corresponding entry of `rhs`. Rows that
/// repeat others are ignored.
Vector shortest_solution(const std::vector<Vector>& rows, const Vector& rhs);

}  // namespace sojourn
