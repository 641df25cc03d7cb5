#pragma once

#include <memory>
#include <utility>

#include "solver/statespace/system.h"
#include "solver/study/analysis.h"

namespace sojourn {

/// A model compiled for some inputs, which keeps alive all that its system refers to.
struct CompiledModel {
  /// Throws as compile_system() does.
  CompiledModel(std::shared_ptr<const Model> snapshot, Request inputs)
      : model(std::move(snapshot)),
        request(std::move(inputs)),
        system(compile_system(*model, request.set)) {}

  std::shared_ptr<const Model> model;
  Request request;
  std::unique_ptr<System> system;
};

}  // namespace sojourn
