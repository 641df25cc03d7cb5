#pragma once

#include "solver/model/model.h"

namespace sojourn {

/// A range worth looking at, for a parameter or, if the name is empty, the time. A family of
/// curves gets a few values around the model's own.
Study::Variation proposed_variation(const Model& model, const std::string& parameter,
                                    bool is_family);

/// The study turned into one of that kind which can be answered at once, keeping what it can.
Study adapted_study(const Model& model, Study study, Study::Kind kind);

/// If one name is all that differs between the models' definitions, the study with that change.
Study renamed_along(const Model& before, const Model& after, Study study);

}  // namespace sojourn
