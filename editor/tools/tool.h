#pragma once

#include <QRectF>
#include <QString>
#include <memory>
#include <optional>

class QPainter;

namespace sojourn {

class NetEditor;

struct Pointer {
  QPointF at;  ///< In the scene.
  Qt::KeyboardModifiers modifiers;

  /// Whether the keys ask to add to the selection.
  [[nodiscard]] bool extends() const {
    return modifiers.testAnyFlags(Qt::ShiftModifier | Qt::ControlModifier);
  }
};

/// What the mouse does from a press until it is finished. It changes the document only then, so
/// that it is one step of the history, and dropping it cancels it.
class Gesture {
 public:
  Gesture() = default;
  Gesture(const Gesture&) = delete;
  Gesture& operator=(const Gesture&) = delete;
  virtual ~Gesture() = default;

  /// Not called until the pointer has left the spot where it was pressed.
  virtual void move(const Pointer& pointer) = 0;
  /// Gives false to go on until a later click.
  virtual bool release(const Pointer& pointer) = 0;
  virtual void paint(QPainter& /*painter*/) const {}
  /// Where paint() paints; nothing if that could be anywhere.
  [[nodiscard]] virtual std::optional<QRectF> extent() const { return std::nullopt; }
  [[nodiscard]] virtual QString hint() const = 0;
};

/// One way of using the mouse on a net. The editor hands its input to the active one.
class Tool {
 public:
  struct Look {
    QString name;
    QString icon;
    Qt::Key key = Qt::Key_unknown;
    QString hint;
  };

  Tool(NetEditor& editor, Look look) : editor_(editor), look_(std::move(look)) {}
  Tool(const Tool&) = delete;
  Tool& operator=(const Tool&) = delete;
  virtual ~Tool() = default;

  [[nodiscard]] const Look& look() const { return look_; }

  virtual void activate() {}
  /// May give null.
  virtual std::unique_ptr<Gesture> press(const Pointer& pointer) = 0;
  /// By default it edits what is under the pointer. Gives false if there is nothing.
  virtual bool double_click(const Pointer& pointer);
  /// The pointer has moved with no button down.
  virtual Qt::CursorShape hover(const Pointer& pointer) = 0;
  /// What a press would do at the pointer's last position, within kHoverReach of it.
  virtual void paint(QPainter& /*painter*/) const {}
  static constexpr double kHoverReach = 90;

 protected:
  NetEditor& editor_;

 private:
  Look look_;
};

}  // namespace sojourn
