#include "editor/document/document.h"

#include <QFileInfo>
#include <QScopedValueRollback>
#include <algorithm>
#include <array>
#include <utility>

#include "editor/edits/model_patch.h"

namespace sojourn {

QString DocumentSource::title() const {
  if (!example_title.isEmpty()) return example_title;
  return QFileInfo(file).fileName() + (machine.isEmpty() ? "" : ": " + machine);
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

/// Keeps the difference between the models before and after it.
class Document::Step : public QUndoCommand {
 public:
  Step(Document& document, const Edit& edit, const State& after)
      : QUndoCommand(edit.text),
        document_(document),
        change_(edit.change),
        gesture_(edit.gesture),
        patch_(document.model(), *after.model),
        before_{document.state_.model, document.state_.selection},
        after_{after.model, after.selection} {}

  void undo() override { go_to(before_, ModelPatch::Side::Before); }
  void redo() override { go_to(after_, ModelPatch::Side::After); }
  [[nodiscard]] int id() const override { return gesture_ > 0 ? gesture_ : -1; }

  bool mergeWith(const QUndoCommand* other) override {
    constexpr auto kBack = ModelPatch::Side::Before;
    const auto* later = static_cast<const Step*>(other);
    const Model& last = document_.model();
    const Model first = patch_.apply(later->patch_.apply(last, kBack), kBack);
    patch_ = ModelPatch(first, last);
    after_ = later->after_;
    change_ = std::max(change_, later->change_);
    setObsolete(same_document(first, last));
    return true;
  }

 private:
  struct End {
    std::weak_ptr<const Model> model;  ///< A snapshot that is still held comes back as itself.
    Selection selection;
  };

  void go_to(const End& end, ModelPatch::Side side) {
    std::shared_ptr<const Model> model = end.model.lock();
    if (!model) model = std::make_shared<Model>(patch_.apply(document_.model(), side));
    document_.restore({std::move(model), end.selection}, change_);
  }

  Document& document_;
  Change change_;
  int gesture_;
  ModelPatch patch_;
  End before_;
  End after_;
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
  if (is_locked_ || is_restoring_) return false;
  auto edited = std::make_shared<Model>(model());
  change(*edited);
  if (same_document(*edited, model())) return false;
  Selection selected = existing_items(edit.selection.value_or(selection()), *edited);
  const State after{std::move(edited), std::move(selected)};
  undo_stack_.push(new Step(*this, edit, after));
  return true;
}

void Document::restore(const State& state, Change change) {
  const bool reselects = state.selection != state_.selection;
  const QScopedValueRollback restoring(is_restoring_, true);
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
