#pragma once

#include <memory>

#include "editor/document/document.h"

namespace sojourn {

/// Reads a model. For a diagram with no timing it looks beside the file: for NAME.timing, then
/// for the one `.sjn` file whose DIAGRAM statement names it. Text in the model language that
/// cannot be read gives a document with a draft (model_text.h); else it throws as load_model()
/// does, and ChoiceError whenever the file has several models and the source names none.
std::unique_ptr<Document> load_document(DocumentSource source);

/// Whether the document was opened from a diagram's file, for which a timing file can be chosen.
bool takes_timing(const Document& document);
/// Whether the document is a diagram that was opened without any timing.
bool lacks_timing(const Document& document);

}  // namespace sojourn
