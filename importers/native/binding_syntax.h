#pragma once

#include <vector>

#include "importers/native/part_reader.h"
#include "importers/native/phrase.h"

namespace sojourn::native {

// A reader takes all after the keyword; parts_of() spells the same parts, in the same order.

Binding read_binding(PartReader& in);
std::vector<Phrase::Part> parts_of(const Binding& binding);

}  // namespace sojourn::native
