#pragma once

#include <QWidget>
#include <functional>
#include <memory>

#include "app/studio/play/compiled_model.h"
#include "solver/structure/behaviour.h"

class QLabel;
class QVBoxLayout;

namespace sojourn {

class Banner;
class DocumentPage;
class GameView;
class PlayOverlay;
class TimedView;

/// Starts and stops the token game and timed play. The document is locked while either goes on.
class PlayPanel : public QWidget {
  Q_OBJECT

 public:
  PlayPanel(DocumentPage& page, PlayOverlay& overlay);

  void start_game();
  /// A token game at the start of the path, with its steps ahead.
  void replay(const Path& path);
  void start_timed();
  void stop();

  [[nodiscard]] bool is_playing() const { return session_ != nullptr; }
  /// Null unless that kind of play goes on.
  [[nodiscard]] GameView* game() const;
  [[nodiscard]] TimedView* timed() const;

 private:
  using Compiled = std::shared_ptr<const CompiledModel>;

  void begin(const QString& notice, const std::function<QWidget*(const Compiled&)>& make_session);
  void follow_parameters();

  DocumentPage& page_;
  PlayOverlay& overlay_;
  Banner* banner_;
  Banner* notice_;  ///< Above the canvas.
  QLabel* introduction_;
  QVBoxLayout* column_;
  QWidget* session_ = nullptr;
  Settings set_;  ///< Of the session.
};

}  // namespace sojourn
