#pragma once

#include <vector>

#include "importers/native/part_reader.h"
#include "importers/native/phrase.h"

namespace sojourn::native {

// A reader takes all after the keyword; parts_of() spells the same parts, in the same order.

Slider read_slider(PartReader& in);
std::vector<Phrase::Part> parts_of(const Slider& slider);

Study read_study(PartReader& in);
std::vector<Phrase::Part> parts_of(const Study& study);

}  // namespace sojourn::native
