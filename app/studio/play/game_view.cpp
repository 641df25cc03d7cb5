#include "app/studio/play/game_view.h"

#include <QBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QShortcut>
#include <QTreeWidget>
#include <utility>

#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/play_overlay.h"
#include "editor/theme/text.h"

namespace sojourn {

GameView::GameView(std::shared_ptr<const CompiledModel> compiled, const Path& path,
                   PlayOverlay& overlay)
    : compiled_(std::move(compiled)),
      overlay_(overlay),
      game_(*compiled_->system, path.states.front()),
      rewind_(make_button(tr("To start"), "rewind")),
      back_(make_button(tr("Back"), "step-back")),
      forward_(make_button(tr("Forward"), "step-forward")),
      banner_(new Banner(tr("Game message"))),
      enabled_(new QListWidget),
      history_(new QTreeWidget) {
  enabled_->setAccessibleName(tr("Enabled transitions"));
  enabled_->setMaximumHeight(6 * fontMetrics().height() + 12);
  history_->setAccessibleName(tr("History"));
  history_->setHeaderLabels({tr("Step"), compiled_->model->chart ? tr("State") : tr("Marking")});
  history_->setUniformRowHeights(true);
  history_->setIndentation(12);
  history_->setColumnWidth(0, 170);
  history_->setFrameShape(QFrame::NoFrame);
  auto* buttons = new QHBoxLayout;
  for (QPushButton* button : {rewind_, back_, forward_}) buttons->addWidget(button);
  buttons->addStretch();
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->addLayout(buttons);
  column->addWidget(plain_label(tr("Enabled"), LabelRole::Heading));
  column->addWidget(enabled_);
  column->addWidget(banner_);
  column->addWidget(plain_label(tr("History"), LabelRole::Heading));
  column->addWidget(history_, 1);

  connect(rewind_, &QPushButton::clicked, this, [this] { jump(0); });
  connect(back_, &QPushButton::clicked, this, &GameView::back);
  connect(forward_, &QPushButton::clicked, this, &GameView::forward);
  const auto fire_row = [this](const QListWidgetItem* item) {
    if (item == nullptr) return;
    // Firing replaces the rows, which the list is still using.
    QMetaObject::invokeMethod(
        this, [this, id = item->data(Qt::UserRole).toUInt()] { fire(id); }, Qt::QueuedConnection);
  };
  connect(enabled_, &QListWidget::itemClicked, this, fire_row);
  for (const Qt::Key key : {Qt::Key_Return, Qt::Key_Enter}) {
    new QShortcut(
        key, enabled_, [=, this] { fire_row(enabled_->currentItem()); }, Qt::WidgetShortcut);
  }
  connect(history_, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* item) {
    if (item == nullptr || !item->data(0, Qt::UserRole).isValid()) return;
    const std::size_t step = item->data(0, Qt::UserRole).toULongLong();
    if (step != game_.position()) jump(step);
  });
  connect(&overlay, &PlayOverlay::transition_clicked, this, &GameView::fire);
  game_.lay(path);
  refresh();
}

void GameView::back() {
  if (const std::optional<TokenGame::StepId> parent = game_.current().parent) jump(*parent);
}

void GameView::forward() {
  const std::optional<TokenGame::StepId> next = game_.current().next;
  if (!next) return;
  overlay_.send_tokens(*compiled_->system, game_.steps()[*next].event, game_.current().state);
  game_.go_to(*next);
  refresh();
}

void GameView::fire(EventId event) {
  const System& system = *compiled_->system;
  const TokenGame::StepId before = game_.position();
  try {
    if (!game_.fire(event)) {
      if (enabled_->count() == 0) return;
      banner_->show_message(
          Tone::Info,
          tr("%1 cannot fire now.").arg(shortened(to_qt(system.events().at(event).name), 60)));
      return;
    }
  } catch (const std::runtime_error& error) {
    banner_->show_message(Tone::Error, tr("A fault in the model: %1").arg(to_qt(error.what())));
    return;
  }
  overlay_.send_tokens(system, event, game_.steps()[before].state);
  refresh();
}

void GameView::jump(TokenGame::StepId step) {
  overlay_.land_tokens();
  game_.go_to(step);
  refresh();
}

void GameView::refresh() {
  rewind_->setEnabled(game_.position() != 0);
  back_->setEnabled(game_.position() != 0);
  forward_->setEnabled(game_.current().next.has_value());
  extend_history();
  history_->setCurrentItem(rows_[game_.position()]);
  list_enabled();
}

void GameView::list_enabled() {
  banner_->clear();
  std::vector<Enabling> choices;
  try {
    if (game_.enabled(choices)) {
      banner_->show_message(Tone::Info, tr("Immediate transitions go before timed ones."));
    } else if (choices.empty()) {
      banner_->show_message(Tone::Warning, tr("Deadlock: no transition is enabled."));
    }
  } catch (const std::runtime_error& error) {
    choices.clear();
    banner_->show_message(Tone::Error, tr("A fault in the model: %1").arg(to_qt(error.what())));
  }
  enabled_->clear();
  for (const Enabling& choice : choices) {
    auto* item = new QListWidgetItem(
        shortened(to_qt(compiled_->system->events()[choice.event].name), 100), enabled_);
    item->setData(Qt::UserRole, choice.event);
  }
  overlay_.show_play(game_.current().state, choices, {});
}

// A step's first successor goes on below it. Each later one opens a branch within it.
void GameView::extend_history() {
  const System& system = *compiled_->system;
  while (rows_.size() < game_.steps().size()) {
    const std::size_t id = rows_.size();
    const TokenGame::Step& step = game_.steps()[id];
    const QString title =
        step.parent ? QString("%1  ").arg(step.depth) + to_qt(system.events()[step.event].name)
                    : tr("Start");
    const QString marking = shortened(to_qt(system.describe(step.state)), 300);
    QTreeWidgetItem* row =
        rows_.emplace_back(new QTreeWidgetItem({shortened(title, 100), marking}));
    row->setData(0, Qt::UserRole, static_cast<qulonglong>(id));
    row->setToolTip(1, plain_tooltip(marking));
    QTreeWidgetItem* line = step.parent ? rows_[*step.parent]->parent() : nullptr;
    if (step.parent && game_.steps()[*step.parent].children.front() != id) {
      QTreeWidgetItem* fork = rows_[*step.parent];
      line = new QTreeWidgetItem(fork, {tr("Branch %1").arg(fork->childCount() + 1)});
      QFont italic = font();
      italic.setItalic(true);
      line->setFont(0, italic);
      line->setFlags(Qt::ItemIsEnabled);
    }
    (line != nullptr ? line : history_->invisibleRootItem())->addChild(row);
  }
}

}  // namespace sojourn
