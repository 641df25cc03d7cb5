#pragma once

#include <string>

#include "solver/expression/diagnostic.h"

namespace sojourn {

/// The message of the ModelError that `work` throws.
template <typename Work>
std::string fault_of(const Work& work) {
  try {
    work();
  } catch (const ModelError& error) {
    return error.what();
  }
  return "no fault";
}

}  // namespace sojourn
