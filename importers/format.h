#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/formats.h"

namespace sojourn {

class ZipArchive;

/// What a reader is given.
struct Input {
  std::string text;  ///< Decoded: UTF-8, with `\n` between lines.
  /// For messages. A member of an archive is `archive.zip!member`.
  std::filesystem::path file;
  std::string machine;  ///< Which of several machines or nets is wanted; "" for the only one.
  const ZipArchive* archive = nullptr;  ///< What holds the file, if anything does.
  std::string member;

  /// The file of the same name with another extension, such as ".def", in the same folder or
  /// archive. Nothing if there is none; throws ModelError if it cannot be read.
  [[nodiscard]] std::optional<Input> sibling(std::string_view extension) const;
};

/// A line of the table in formats.cpp.
struct Format {
  std::string_view name;
  FileKind kind;
  std::string_view patterns;  ///< Usual file names, such as "*.puml *.pu".
  /// Looks no further than it must, and never throws.
  bool (*recognises)(std::string_view text);
  LoadedModel (*read)(const Input& input);
};

/// Picks among a file's machines or nets by Input::machine: a name, or a number from 1. `noun` is
/// "machine" or "net". Notes the names and the choice in `loaded`, with a number for each empty
/// name and after each repeated one. Throws ChoiceError if the choice is missing or fits none.
/// `usual` is taken when nothing is asked for, as where all the others are empty.
std::size_t choose_machine(std::vector<std::string> names, const Input& input,
                           std::string_view noun, LoadedModel& loaded,
                           std::optional<std::size_t> usual = {});

}  // namespace sojourn
