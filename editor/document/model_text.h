#pragma once

#include <QString>
#include <filesystem>
#include <string>

#include "solver/model/model.h"

namespace sojourn {

// A document as text. Text that cannot be read yet is a draft: it stands in Model::source beside
// the last model that could be read, so it is undone, saved and recovered like any other edit.

std::filesystem::path native_path(const QString& file);
QString qt_path(const std::filesystem::path& file);

[[nodiscard]] bool has_draft(const Model& model);
void set_draft(Model& model, std::string text);

/// The draft; else the text that the model was read from, if it still says the same; else that
/// text brought up to date.
std::string text_of(const Model& model);

/// Reads the model language, with the diagram that it names beside `file`. Throws ModelError.
Model model_of(const std::string& text, const QString& file);

/// Makes the model what the text says, or keeps the text as its draft.
void take_text(Model& model, std::string text, const QString& file);

/// The file that the statechart was read from; "" for a net.
QString diagram_file_of(const Model& model);

}  // namespace sojourn
