#pragma once

#include <QScrollArea>
#include <array>
#include <vector>

#include "editor/document/document.h"
#include "editor/document/problems.h"

namespace sojourn {

class DefinitionTable;
class ParameterTable;

/// The page's left column: a net's properties or a diagram's events and variables, and below them
/// the parameters and the measures.
class ModelColumn : public QScrollArea {
  Q_OBJECT

 public:
  explicit ModelColumn(Document& document, QWidget* parent = nullptr);

  [[nodiscard]] ParameterTable& parameters() const { return *parameters_; }
  /// False if no table that is showing has the subject.
  bool reveal(Subject subject);
  void mark(const std::vector<Finding>& problems);

 private:
  ParameterTable* parameters_;
  std::array<DefinitionTable*, 4> tables_;
};

}  // namespace sojourn
