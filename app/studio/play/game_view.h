#pragma once

#include <QWidget>
#include <memory>

#include "app/studio/play/compiled_model.h"
#include "editor/animation/token_game.h"

class QListWidget;
class QPushButton;
class QTreeWidget;
class QTreeWidgetItem;

namespace sojourn {

class Banner;
class PlayOverlay;

/// One token game: what can fire, and the history with its branches.
class GameView : public QWidget {
  Q_OBJECT

 public:
  /// Starts where the path does, with its steps ahead.
  GameView(std::shared_ptr<const CompiledModel> compiled, const Path& path, PlayOverlay& overlay);

  void back();
  void forward();

 private:
  void fire(EventId event);
  void jump(TokenGame::StepId step);
  void refresh();
  void list_enabled();
  void extend_history();

  std::shared_ptr<const CompiledModel> compiled_;
  PlayOverlay& overlay_;
  TokenGame game_;
  QPushButton* rewind_;
  QPushButton* back_;
  QPushButton* forward_;
  Banner* banner_;
  QListWidget* enabled_;
  QTreeWidget* history_;
  std::vector<QTreeWidgetItem*> rows_;  ///< For each step of the game.
};

}  // namespace sojourn
