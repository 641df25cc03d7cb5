#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/model/model.h"

namespace sojourn {

/// `place := value`, one item of a SET clause. The value is read in the marking that the arcs
/// leave, before any item is assigned.
struct Update {
  std::string place;
  Syntax value;
  SourceLocation where;
};

/// `event [WHEN condition]`, one item of a RESET clause. The condition is read before the firing.
struct Reset {
  std::string event;
  std::optional<Syntax> condition;
  SourceLocation where;
};

/// Each reads the longest list, with commas, that starts at the lexer's next token. Throws
/// ModelError.
std::vector<Update> parse_updates(Lexer& lexer);
std::vector<Reset> parse_resets(Lexer& lexer);

/// Each parses the event's whole clause, which may be empty. Throws ModelError.
std::vector<Update> updates_of(const Event& event);
std::vector<Reset> resets_of(const Event& event);

}  // namespace sojourn
