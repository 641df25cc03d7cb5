#pragma once

#include <QObject>
#include <QString>
#include <QUndoStack>
#include <functional>
#include <memory>
#include <vector>

#include "importers/formats.h"

namespace sojourn {

/// Where a document's model was read from.
struct DocumentSource {
  QString file;
  QString timing;  ///< A diagram's timing file, where it is a separate one.
  /// Set for an example, whose file is a temporary copy that must not be saved to.
  QString example_title;

  /// The example's title, or the file's name.
  [[nodiscard]] QString title() const;
  bool operator==(const DocumentSource&) const = default;
};

/// What a change to the model touched, which tells each listener whether it has work to do.
enum class Change {
  Geometry,     ///< Positions, bends and notes. Results stay valid.
  Definitions,  ///< Parameters, functions, variables and measures.
  Structure,    ///< Places, events, arcs or the statechart, and possibly all of the above.
};

/// One open model, with its file and its undo history.
class Document : public QObject {
  Q_OBJECT

 public:
  Document(LoadedModel loaded, DocumentSource source, QObject* parent = nullptr);

  [[nodiscard]] const Model& model() const { return *model_; }
  /// The model as it is now. It never changes, so a worker thread may keep it.
  [[nodiscard]] std::shared_ptr<const Model> snapshot() const { return model_; }
  [[nodiscard]] const DocumentSource& source() const { return source_; }
  /// The importer's warnings about what it assumed or left out.
  [[nodiscard]] const std::vector<Diagnostic>& import_problems() const { return problems_; }
  [[nodiscard]] QUndoStack& undo_stack() { return undo_stack_; }

  /// Changes the model and tells the listeners. It is meant for the redo() and undo() of commands.
  void apply(Change change, const std::function<void(Model&)>& edit);

 Q_SIGNALS:
  void changed(sojourn::Change change);

 private:
  std::shared_ptr<const Model> model_;
  DocumentSource source_;
  std::vector<Diagnostic> problems_;
  QUndoStack undo_stack_;
};

}  // namespace sojourn
