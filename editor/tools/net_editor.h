#pragma once

#include <QObject>
#include <QPointer>
#include <QTimer>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "editor/jobs/job.h"
#include "editor/net/hit.h"
#include "editor/tools/card.h"
#include "editor/tools/tool.h"

class QKeyEvent;
class QMouseEvent;

namespace sojourn {

class ModelView;

/// Makes a view's net editable: it hands the view's input to the active tool, and the tools' and
/// commands' changes to the document. While the net cannot be edited, the view keeps its input.
class NetEditor : public QObject {
  Q_OBJECT

 public:
  static constexpr std::size_t kSelectTool = 0;
  static constexpr std::size_t kPlaceTool = 1;

  /// The document and its view must outlive the editor.
  NetEditor(Document& document, ModelView& view, QObject* parent = nullptr);
  ~NetEditor() override;

  [[nodiscard]] Document& document() const { return document_; }
  [[nodiscard]] ModelView& view() const { return view_; }
  [[nodiscard]] NetScene& scene() const;
  /// The document's model, with a position for every node.
  [[nodiscard]] const Model& net() const;
  /// Not for a diagram, nor while the document is locked or being laid out.
  [[nodiscard]] bool can_edit() const;
  [[nodiscard]] std::optional<Hit> hit(QPointF point) const;
  /// In the scene, while it is over the view.
  [[nodiscard]] std::optional<QPointF> pointer() const;

  [[nodiscard]] const std::vector<std::unique_ptr<Tool>>& tools() const { return tools_; }
  [[nodiscard]] std::size_t active_tool() const { return active_; }
  void choose_tool(std::size_t index);
  /// What the mouse does now.
  [[nodiscard]] QString hint() const;
  /// Of the transitions that dragging makes: that of the transition tool chosen last.
  [[nodiscard]] Timing timing() const { return timing_; }
  void set_timing(Timing timing) { timing_ = timing; }
  [[nodiscard]] bool snaps() const { return snaps_; }
  void set_snapping(bool snaps);

  /// A step that changes net(), and so writes a computed layout into the model. `change` gives what
  /// is to be selected. There is no step if it changes nothing.
  void draw(const QString& text, Change kind, const std::function<Selection(Model&)>& change,
            int gesture = 0);
  /// A step that needs no geometry, and adds none.
  void edit(const QString& text, Change kind, const std::function<void(Model&)>& change,
            std::optional<Selection> selection = std::nullopt);
  /// Tells the user something about the last thing done.
  void report(const QString& message) { Q_EMIT reported(message); }
  /// Lays the whole net out anew, in the background.
  void lay_out();

  void open_card(ItemRef item, CardField field, const QString& typed = {});
  void open_new_note(QPointF corner);

 Q_SIGNALS:
  /// The tool, the hint or can_edit() may have changed.
  void state_changed();
  void reported(const QString& message);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  bool mouse_event(QEvent* event);
  void press(const QMouseEvent& event);
  void follow_pointer();
  void release();
  void scroll_at_edge();
  bool key_event(QKeyEvent& event);
  bool escape_gesture();
  bool escape();
  void nudge(QPoint direction, bool finely);
  void drop_gesture();
  void repaint_gesture();
  void repaint_around_pointer();
  void refresh();
  [[nodiscard]] Pointer scene_pointer() const;

  Document& document_;
  ModelView& view_;
  std::vector<std::unique_ptr<Tool>> tools_;
  std::size_t active_ = kSelectTool;
  std::unique_ptr<Gesture> gesture_;
  QPointer<Card> card_;
  Timing timing_ = Timing::Exponential;
  bool snaps_ = true;

  std::optional<QPoint> pointer_;     ///< In the viewport.
  std::optional<QPoint> pressed_at_;  ///< Until the pointer has moved far enough for a drag.
  Qt::KeyboardModifiers modifiers_;
  bool is_space_down_ = false;
  int nudges_ = 0;  ///< The document's gesture that a run of arrow keys shares.
  QTimer edge_timer_;
  Job layout_job_;
};

}  // namespace sojourn
