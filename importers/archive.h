#pragma once

#include <string_view>

#include "importers/format.h"

namespace sojourn {

/// The format of a text, or null.
using Recogniser = const Format* (*)(std::string_view text);

struct ArchiveReading {
  LoadedModel loaded;
  const Format* format = nullptr;
};

/// Reads the diagram or net in a zip archive, such as a .zargo, a .mdzip or a zipped project. Where
/// several members hold one, Input::machine chooses among all. `input.text` is the archive's bytes.
ArchiveReading read_archive(const Input& input, Recogniser recognise);

}  // namespace sojourn
