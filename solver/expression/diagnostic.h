#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace sojourn {

/// Lines and columns count from 1, columns in characters; 0 means unknown.
struct SourceLocation {
  std::string file;
  int line = 0;
  int column = 0;
};

enum class Severity { Error, Warning };

struct Diagnostic {
  SourceLocation where;
  std::string message;
  Severity severity = Severity::Error;
};

/// `file:line:column: message`, less what is unknown.
std::string to_string(const Diagnostic& diagnostic);

/// A fault in a model or its file. what() has one line for each diagnostic.
class ModelError : public std::runtime_error {
 public:
  ModelError(SourceLocation where, std::string message);
  explicit ModelError(std::vector<Diagnostic> diagnostics);

  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

/// A wrong request about a sound model, such as overriding a parameter that it lacks.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A limit of size, memory or time was reached, or the tolerance was not.
class LimitError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace sojourn
