#pragma once

#include <QObject>
#include <QString>
#include <QUndoStack>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "importers/formats.h"

namespace sojourn {

/// Where a document's model was read from.
struct DocumentSource {
  QString file;
  QString timing;  ///< A diagram's timing file, where it is a separate one.
  /// Set for an example, whose file must not be saved to.
  QString example_title;
  QString machine{};  ///< Which machine or net of the file, where it has several.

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

/// A part of the drawing, by its index in the model.
struct ItemRef {
  enum class Kind { Place, Event, Arc, Note };
  Kind kind = Kind::Place;
  std::size_t index = 0;
  auto operator<=>(const ItemRef&) const = default;
};
using Selection = std::set<ItemRef>;

/// One step of the undo history.
struct Edit {
  QString text;  ///< Such as "Move", for the Undo command's label.
  Change change = Change::Structure;
  /// What is selected afterwards; by default, what was selected before.
  std::optional<Selection> selection = std::nullopt;
  /// Edits in a row with one value from Document::new_gesture(), as in a drag, are one step.
  int gesture = 0;
};

/// One open model, with its file, its selection and its undo history.
class Document : public QObject {
  Q_OBJECT

 public:
  Document(LoadedModel loaded, DocumentSource source, QObject* parent = nullptr);

  [[nodiscard]] const Model& model() const { return *state_.model; }
  /// The model as it is now. It never changes, so a worker thread may keep it.
  [[nodiscard]] std::shared_ptr<const Model> snapshot() const { return state_.model; }
  [[nodiscard]] const DocumentSource& source() const { return source_; }
  void set_source(DocumentSource source);
  /// The importer's warnings about what it assumed or left out.
  [[nodiscard]] const std::vector<Diagnostic>& import_problems() const { return problems_; }
  [[nodiscard]] QUndoStack& undo_stack() { return undo_stack_; }

  /// Changes a copy of the model, and makes that a step that can be undone. Gives false, and leaves
  /// no step, if the document is locked, if nothing changed, or if it is called by a listener
  /// to another step, which the history does not hold yet.
  bool edit(const Edit& edit, const std::function<void(Model&)>& change);
  [[nodiscard]] int new_gesture() { return ++gestures_; }

  [[nodiscard]] const Selection& selection() const { return state_.selection; }
  void select(Selection selection);

  /// While a model is played it cannot be edited; the window disables Undo and Redo too.
  [[nodiscard]] bool is_locked() const { return is_locked_; }
  void set_locked(bool locked);

 Q_SIGNALS:
  void changed(sojourn::Change change);
  void selection_changed();
  void source_changed();
  void locked_changed();

 private:
  class Step;
  struct State {
    std::shared_ptr<const Model> model;
    Selection selection;
  };

  void restore(const State& state, Change change);

  State state_;
  DocumentSource source_;
  std::vector<Diagnostic> problems_;
  QUndoStack undo_stack_;
  int gestures_ = 0;
  bool is_locked_ = false;
  bool is_restoring_ = false;
};

}  // namespace sojourn
