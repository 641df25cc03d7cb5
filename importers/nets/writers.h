#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/model.h"

namespace sojourn::nets {

struct Written {
  std::string text;                  ///< UTF-8.
  std::vector<Diagnostic> warnings;  ///< Of what the format cannot hold.
};

// Each throws UsageError for a diagram. Only PNML holds an unfinished net; for the others, a
// formula that does not parse or an arc without a node is a ModelError.

/// ISO PNML, with the whole model in a toolspecific part from which it reads back exactly.
Written write_pnml(const Model& net);
/// A project of GreatSPN's editor.
Written write_pnpro(const Model& net);
/// An eDSPN of TimeNET 4.3.
Written write_timenet(const Model& net);

struct NetWriter {
  std::string_view name;
  std::string_view extension;  ///< Matches in any case.
  Written (*write)(const Model& net);
};

inline constexpr std::array kNetWriters = {
    NetWriter{"PNML", ".pnml", write_pnml},
    NetWriter{"GreatSPN", ".PNPRO", write_pnpro},
    NetWriter{"TimeNET", ".xml", write_timenet},
};

}  // namespace sojourn::nets
