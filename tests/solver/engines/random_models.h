#pragma once

#include <string>
#include <vector>

#include "solver/model/model.h"

namespace sojourn::test {

struct RandomModel {
  std::string text;  ///< For the message of a failure.
  Model model;
};

/// A small bounded net with exponential, immediate and deterministic transitions, guards,
/// inhibitors and servers. The deterministic ones draw from `delays`, which may be empty.
RandomModel random_net(unsigned seed, const std::vector<std::string>& delays);

/// A state diagram with two regions, nesting, history, a counter and timers.
RandomModel random_chart(unsigned seed);

}  // namespace sojourn::test
