#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/text/excerpt.h"
#include "solver/model/statechart.h"

namespace sojourn::uml {

/// What turns a number of the unit into seconds, such as " / 1000"; nothing for an unknown unit.
/// A division keeps 100 ms the same double as 0.1.
std::optional<std::string_view> unit_scale(std::string_view unit);

/// The formula with such a scale applied.
Formula scaled(const Formula& value, std::string_view scale);

/// `exponential(rate)` or a distribution of GEN, with its times scaled; nothing for other text.
std::optional<Statechart::Duration> read_distribution(const Formula& text, std::string_view scale);

/// Reads what follows `after`: a delay or a distribution and an optional unit, in round brackets or
/// not. Says so if a number is given `usual_unit`. Throws ModelError.
void read_delay(Excerpt text, std::string_view usual_unit, Statechart::Transition& transition,
                std::vector<Diagnostic>& warnings);

/// The seconds of a phrase that is nothing but a time, such as `after40s` or `timeout 2 min`.
std::optional<Formula> delay_in_prose(std::string_view phrase, const SourceLocation& where);

}  // namespace sojourn::uml
