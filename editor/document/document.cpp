#include "editor/document/document.h"

#include <QFileInfo>
#include <algorithm>
#include <array>
#include <utility>

namespace sojourn {

QString DocumentSource::title() const {
  return example_title.isEmpty() ? QFileInfo(file).fileName() : example_title;
}

namespace {

/// Equality of models ignores their text, which holds the comments.
bool same_document(const Model& a, const Model& b) {
  return a == b && a.source.text == b.source.text;
}

Selection existing_items(Selection selection, const Model& model) {
  const std::array sizes{model.places.size(), model.events.size(), model.arcs.size(),
                         model.notes.size()};
  std::erase_if(selection, [&](ItemRef item) {
    return item.index >= sizes.at(static_cast<std::size_t>(item.kind));
  });
  return selection;
}

}  // namespace

/// Keeps the whole model from before and after, so undoing cannot go wrong.
class Document::Step : public QUndoCommand {
 public:
  Step(Document& document, const Edit& edit, State after)
      : QUndoCommand(edit.text),
        document_(document),
        change_(edit.change),
        gesture_(edit.gesture),
        before_(document.state_),
        after_(std::move(after)) {}

  void undo() override { document_.restore(before_, change_); }
  void redo() override { document_.restore(after_, change_); }
  [[nodiscard]] int id() const override { return gesture_ > 0 ? gesture_ : -1; }

  bool mergeWith(const QUndoCommand* other) override {
    const auto* later = static_cast<const Step*>(other);
    after_ = later->after_;
    change_ = std::max(change_, later->change_);
    setObsolete(same_document(*before_.model, *after_.model));
    return true;
  }

 private:
  Document& document_;
  Change change_;
  int gesture_;
  State before_;
  State after_;
};

Document::Document(LoadedModel loaded, DocumentSource source, QObject* parent)
    : QObject(parent),
      state_{std::make_shared<Model>(std::move(loaded.model)), {}},
      source_(std::move(source)),
      problems_(std::move(loaded.problems)) {}

void Document::set_source(DocumentSource source) {
  source_ = std::move(source);
  Q_EMIT source_changed();
}

bool Document::edit(const Edit& edit, const std::function<void(Model&)>& change) {
  if (is_locked_) return false;
  auto edited = std::make_shared<Model>(model());
  change(*edited);
  if (same_document(*edited, model())) return false;
  Selection selected = existing_items(edit.selection.value_or(selection()), *edited);
  undo_stack_.push(new Step(*this, edit, {std::move(edited), std::move(selected)}));
  return true;
}

void Document::restore(const State& state, Change change) {
  const bool reselects = state.selection != state_.selection;
  state_ = state;
  Q_EMIT changed(change);
  if (reselects) Q_EMIT selection_changed();
}

void Document::select(Selection selection) {
  selection = existing_items(std::move(selection), model());
  if (selection == state_.selection) return;
  state_.selection = std::move(selection);
  Q_EMIT selection_changed();
}

void Document::set_locked(bool locked) {
  if (std::exchange(is_locked_, locked) != locked) Q_EMIT locked_changed();
}

}  // namespace sojourn
