#pragma once

#include <string>
#include <string_view>

#include "importers/native/phrase.h"

namespace sojourn::native {

/// The text of a statement of `source` that said `before`, changed to say `after`. Parts that are
/// the same keep their bytes, and so do the spacing and the comments between them.
std::string patch(std::string_view source, const Statement& statement, const Phrase& before,
                  const Phrase& after);

}  // namespace sojourn::native
