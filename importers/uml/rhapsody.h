#pragma once

#include <string_view>

#include "importers/format.h"
#include "importers/uml/repository.h"

namespace sojourn::uml {

/// A unit of a Rhapsody project, as nested blocks (.sbs, .cls) or as XML (.sbsx, .clsx).
bool is_rhapsody(std::string_view text);
LoadedModel read_rhapsody(const Input& input);

/// The objects of either form, with Rhapsody's own types and keys. Containers are flattened. A
/// handle is the id that it holds, and its name is a tag. Throws ModelError.
void load_rhapsody(std::string_view text, Repository& repository);

}  // namespace sojourn::uml
