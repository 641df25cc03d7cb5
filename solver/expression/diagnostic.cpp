#include "solver/expression/diagnostic.h"

#include <utility>

namespace sojourn {
namespace {

std::string lines_of(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    text += (text.empty() ? "" : "\n") + to_string(diagnostic);
  }
  return text;
}

}  // namespace

std::string to_string(const Diagnostic& diagnostic) {
  const SourceLocation& where = diagnostic.where;
  std::string text = where.file;
  if (where.line > 0) {
    text += (text.empty() ? "" : ":") + std::to_string(where.line);
    if (where.column > 0) text += ":" + std::to_string(where.column);
  }
  if (!text.empty()) text += ": ";
  if (diagnostic.severity == Severity::Warning) text += "warning: ";
  return text + diagnostic.message;
}

ModelError::ModelError(SourceLocation where, std::string message)
    : ModelError(std::vector{Diagnostic{std::move(where), std::move(message)}}) {}

ModelError::ModelError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(lines_of(diagnostics)), diagnostics_(std::move(diagnostics)) {}

}  // namespace sojourn
