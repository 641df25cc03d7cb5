#include "app/studio/play/play_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <algorithm>
#include <utility>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/inputs/parameter_table.h"
#include "app/studio/page/document_page.h"
#include "app/studio/play/game_view.h"
#include "app/studio/play/timed_view.h"
#include "app/studio/play/token_chart.h"
#include "app/studio/results/failure_text.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/play_overlay.h"
#include "editor/canvas/model_view.h"
#include "solver/statespace/chart_system.h"

namespace sojourn {
namespace {

/// All places if the chart has room; else the selected ones; else the first.
std::vector<std::size_t> places_to_chart(const Document& document) {
  const std::size_t count = document.model().places.size();
  std::vector<std::size_t> places;
  for (const ItemRef& item : document.selection()) {
    if (item.kind == ItemRef::Kind::Place && count > TokenChart::kMostCurves)
      places.push_back(item.index);
  }
  for (std::size_t place = places.empty() ? 0 : count; place < count; ++place)
    places.push_back(place);
  places.resize(std::min(places.size(), TokenChart::kMostCurves));
  return places;
}

}  // namespace

PlayPanel::PlayPanel(DocumentPage& page, PlayOverlay& overlay)
    : page_(page),
      overlay_(overlay),
      banner_(new Banner(tr("Start message"))),
      notice_(new Banner(tr("Playing"))),
      introduction_(plain_label(
          tr("In the token game you choose each transition that fires.\n\n"
             "Timed play runs the model by its rates and delays, and charts the tokens."),
          LabelRole::Muted)),
      column_(new QVBoxLayout(this)) {
  QPushButton* by_hand = make_button(tr("Token game"), "token-game");
  QPushButton* by_clock = make_button(tr("Timed play"), "timed-play");
  QPushButton* end = make_button(tr("Stop"), "stop");
  connect(by_hand, &QPushButton::clicked, this, &PlayPanel::start_game);
  connect(by_clock, &QPushButton::clicked, this, &PlayPanel::start_timed);
  connect(end, &QPushButton::clicked, this, &PlayPanel::stop);
  notice_->layout()->addWidget(end);
  // It takes the hint line's place and height, so that the drawing stays where it is.
  notice_->layout()->setContentsMargins(notice_->layout()->contentsMargins() -
                                        QMargins(0, 3, 0, 3));
  page.add_bar(notice_, DocumentPage::Edge::Bottom);
  notice_->clear();

  auto* heading = new QHBoxLayout;
  heading->addWidget(plain_label(tr("Play"), LabelRole::Heading), 1);
  heading->addWidget(by_hand);
  heading->addWidget(by_clock);
  introduction_->setWordWrap(true);
  introduction_->setAlignment(Qt::AlignTop);
  column_->setContentsMargins(12, 10, 12, 12);
  column_->setSpacing(12);
  column_->addLayout(heading);
  column_->addWidget(banner_);
  column_->addWidget(introduction_, 1);

  connect(&page.document(), &Document::changed, this, [this] {
    banner_->clear();
    stop();
  });
  connect(&page.inputs(), &InputsPanel::changed, this, &PlayPanel::follow_parameters,
          Qt::QueuedConnection);
}

GameView* PlayPanel::game() const {
  return qobject_cast<GameView*>(session_);
}

TimedView* PlayPanel::timed() const {
  return qobject_cast<TimedView*>(session_);
}

void PlayPanel::start_game() {
  replay({});
}

void PlayPanel::replay(const Path& path) {
  const QString hint = path.events.empty() ? tr("Click a glowing transition to fire it.")
                                           : tr("Forward follows the path.");
  begin(hint, [&](const Compiled& compiled) {
    if (!path.states.empty()) return new GameView(compiled, path, overlay_);
    const Outcomes starts = possible_starts(*compiled->system, compiled->request.explore.start);
    const StateView first = starts.state(0);
    return new GameView(compiled, {{}, {{first.begin(), first.end()}}}, overlay_);
  });
}

void PlayPanel::start_timed() {
  begin(tr("Timed play."), [&](const Compiled& compiled) {
    const auto* diagram = dynamic_cast<const DiagramSystem*>(compiled->system.get());
    std::vector<std::size_t> slots =
        diagram != nullptr ? diagram->counters() : places_to_chart(page_.document());
    slots.resize(std::min(slots.size(), TokenChart::kMostCurves));
    return new TimedView(compiled, slots, overlay_);
  });
}

void PlayPanel::begin(const QString& notice,
                      const std::function<QWidget*(const Compiled&)>& make_session) {
  stop();
  page_.finish_editing();
  page_.bring_forward(this);
  try {
    const auto compiled =
        std::make_shared<CompiledModel>(page_.document().snapshot(), page_.inputs().request());
    set_ = compiled->request.set;
    overlay_.begin_play(*compiled->system);
    session_ = make_session(compiled);
  } catch (const std::runtime_error& error) {
    overlay_.end_play();
    banner_->show_message(Tone::Error,
                          (page_.document().model().chart ? tr("The diagram cannot be played: %1")
                                                          : tr("The net cannot be played: %1"))
                              .arg(failure_text(Failure::from(error))));
    return;
  }
  banner_->clear();
  introduction_->hide();
  column_->addWidget(session_, 1);
  session_->show();
  notice_->show_message(Tone::Info, notice + ' ' + tr("Editing is locked."));
  page_.bring_forward(&page_.view());
  page_.document().set_locked(true);
}

void PlayPanel::stop() {
  if (!is_playing()) return;
  overlay_.end_play();
  delete std::exchange(session_, nullptr);
  introduction_->show();
  notice_->clear();
  page_.document().set_locked(false);
}

void PlayPanel::follow_parameters() {
  if (!is_playing() || page_.inputs().parameters().settings() == set_) return;
  game() != nullptr ? start_game() : start_timed();
  if (is_playing())
    banner_->show_message(Tone::Info, tr("A parameter has changed, so the play began again."));
}

}  // namespace sojourn
