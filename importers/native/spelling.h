#pragma once

#include <string>
#include <string_view>

#include "importers/native/phrase.h"

/// How names, texts and formulas are written so that they read back the same.
namespace sojourn::native::spell {

std::string name(std::string_view text);
/// A text, in quotes even where a name would need none.
std::string quoted(std::string_view text);
std::string number(double x);
Phrase::Part value(const Formula& formula, std::string_view lead = " ");
/// Left out if the formula is empty.
Phrase::Part clause(std::string_view lead, const Formula& formula);
/// As clause(), for a text that `skip` takes from a lexer.
Phrase::Part phrase(std::string_view lead, const Formula& formula, void (*skip)(Lexer&));

}  // namespace sojourn::native::spell
