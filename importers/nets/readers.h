#pragma once

#include <string_view>

#include "importers/format.h"

/// The nets of other tools: for each format, the two functions that the table of formats needs.
namespace sojourn::nets {

bool is_pnpro(std::string_view text);
LoadedModel read_pnpro(const Input& input);

/// A `.net` file, whose `.def` lies beside it.
bool is_greatspn_net(std::string_view text);
LoadedModel read_greatspn_net(const Input& input);

bool is_timenet(std::string_view text);
LoadedModel read_timenet(const Input& input);

/// A `.TN` file.
bool is_timenet_text(std::string_view text);
LoadedModel read_timenet_text(const Input& input);

bool is_oris(std::string_view text);
LoadedModel read_oris(const Input& input);

/// PIPE's files are a dialect of PNML, and read_pnml() reads both.
bool is_pipe(std::string_view text);
bool is_pnml(std::string_view text);
LoadedModel read_pnml(const Input& input);

}  // namespace sojourn::nets
