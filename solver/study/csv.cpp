#include "solver/study/csv.h"

#include <algorithm>

namespace sojourn {

std::string csv_text(std::string_view text) {
  std::string cell(text);
  std::ranges::replace_if(
      cell, [](unsigned char c) { return c < ' '; }, '?');
  if (cell.find_first_of("=+-@") == cell.find_first_not_of(' ') && !cell.empty())
    cell.insert(cell.begin(), '\'');
  if (cell.find_first_of(",;\"") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char c : cell) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace sojourn
