#pragma once

#include <QString>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "solver/model/model.h"

namespace sojourn {

/// The statement that a problem is about, by its index in one of the model's lists.
struct Subject {
  enum class Kind { Place, Event, Arc, Parameter, Variable, Measure, Other };
  Kind kind = Kind::Other;
  std::size_t index = 0;
};

struct Finding {
  Diagnostic diagnostic;
  /// Nothing unless the problem is at a line of the document's own text.
  std::optional<Subject> subject;
};

/// A model's problems, located in its text as it is now. The locations within an edited model
/// are still those of the text that it was read from, so the text is read anew.
class ProblemReport {
 public:
  ProblemReport() = default;
  /// `text` is the model's, and counts as standing in `file`.
  ProblemReport(const Model& model, const std::string& text, const QString& file,
                const Settings& settings);

  /// Adds what reading or solving has found in that model, unless it is known already.
  void add(const std::vector<Diagnostic>& found, const Model& model);
  [[nodiscard]] const std::vector<Finding>& problems() const { return problems_; }

 private:
  struct Anchor {
    SourceLocation where;
    Subject subject;
  };
  /// Every statement and formula. Equal models give them in the same order.
  static std::vector<Anchor> anchors_of(const Model& model);
  static std::optional<std::size_t> anchor_before(const std::vector<Anchor>& anchors,
                                                  const SourceLocation& where);

  std::vector<Anchor> anchors_;
  std::vector<Finding> problems_;
};

}  // namespace sojourn
