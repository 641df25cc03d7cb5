#pragma once

#include <string>

#include "importers/formats.h"

namespace sojourn::test {

inline Model model_of(const std::string& text) {
  return read_model(text, "model.sjn").model;
}

/// One of the reference models in tests/models.
inline Model reference_model(const std::string& name) {
  return load_model(SOJOURN_SOURCE_DIR "/tests/models/" + name + ".sjn").model;
}

}  // namespace sojourn::test
