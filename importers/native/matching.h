#pragma once

#include <span>
#include <vector>

#include "importers/native/phrase.h"

namespace sojourn::native {

/// What each statement of a document says; a phrase without parts where it says nothing.
std::vector<Phrase> phrases_by_statement(const Document& document);

/// For each of the phrases of one section, the statement of `old` that it takes over, or -1. No
/// statement is taken twice. Where the order of a section matters, the statements ascend.
std::vector<int> match_statements(std::span<const Phrase> phrases, const std::vector<Phrase>& old);

}  // namespace sojourn::native
