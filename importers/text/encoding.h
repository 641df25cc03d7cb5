#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace sojourn {

/// A file's bytes as UTF-8 with `\n` between lines. Reads UTF-8, UTF-16 and UTF-32, with or
/// without a byte-order mark, and takes other text for what an XML declaration says, or else for
/// Windows-1252. Text that is UTF-8 but for a few bytes keeps its UTF-8 characters. Throws
/// ModelError, naming `file`, for bytes that are not text.
std::string decode_text(std::string_view bytes, const std::string& file);

/// The length of the well-formed UTF-8 character that the text starts with, or 0.
std::size_t utf8_length(std::string_view text);

/// How many bytes at the start of the text are well-formed UTF-8.
std::size_t utf8_prefix(std::string_view text);

}  // namespace sojourn
