#include "app/studio/structure/structure_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLocale>
#include <QPushButton>
#include <QTreeWidget>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/page/document_page.h"
#include "app/studio/results/failure_text.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/job_bar.h"
#include "app/studio/widgets/parts.h"
#include "editor/animation/net_overlay.h"

namespace sojourn {
namespace {

constexpr SurveyLimits kWindowSurvey{.states = 2'000'000, .seconds = 20};
constexpr std::size_t kLongestReplay = 100'000;

Selection members_of(const Invariant& invariant, ItemRef::Kind kind) {
  Selection items;
  for (const Invariant::Member& member : invariant.members) items.insert({kind, member.index});
  return items;
}

}  // namespace

StructurePanel::StructurePanel(DocumentPage& page, NetOverlay& overlay)
    : page_(page),
      overlay_(&overlay),
      banner_(new Banner(tr("Structure message"))),
      tree_(new QTreeWidget),
      replay_(make_button(tr("Replay in the token game"), "token-game")) {
  tree_->setAccessibleName(tr("Findings"));
  tree_->setHeaderHidden(true);
  tree_->setUniformRowHeights(true);
  tree_->setIndentation(14);
  tree_->setFrameShape(QFrame::NoFrame);
  QPushButton* run = make_button(tr("Examine"), "structure", Emphasis::Primary);
  auto* heading = new QHBoxLayout;
  heading->addWidget(plain_label(tr("Structure"), LabelRole::Heading), 1);
  heading->addWidget(run);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(12, 10, 12, 12);
  column->addLayout(heading);
  column->addWidget(new JobBar(job_));
  column->addWidget(banner_);
  column->addWidget(tree_, 1);
  column->addWidget(replay_, 0, Qt::AlignRight);

  connect(run, &QPushButton::clicked, this, &StructurePanel::examine);
  connect(tree_, &QTreeWidget::currentItemChanged, this, &StructurePanel::show_picked);
  connect(tree_, &QTreeWidget::itemDoubleClicked, replay_, &QPushButton::click);
  connect(replay_, &QPushButton::clicked, this, [this] {
    const Finding* finding = picked();
    if (finding == nullptr || finding->deadlock == nullptr) return;
    if (finding->deadlock->events.size() > kLongestReplay) {
      banner_->show_message(
          Tone::Warning,
          tr("A path of more than %1 steps is too long to replay.").arg(kLongestReplay));
      return;
    }
    Q_EMIT replay_wanted(Path(*finding->deadlock));
  });
  connect(&job_, &Job::cancelled, this,
          [this] { banner_->show_message(Tone::Info, tr("Cancelled.")); });
  connect(&job_, &Job::failed, this, [this](const Failure& failure) {
    banner_->show_message(Tone::Error, tr("Not examined: %1").arg(failure_text(failure)));
  });
  connect(&page.inputs(), &InputsPanel::changed, this, &StructurePanel::forget);
  forget();
}

void StructurePanel::examine() {
  page_.finish_editing();
  forget();
  page_.bring_forward(this);
  try {
    job_.start([this, model = page_.document().snapshot(),
                request = page_.inputs().request()](const Job::Context& context) {
      const auto compiled = std::make_shared<CompiledModel>(model, request);
      const auto survey = std::make_shared<Survey>(
          survey_net(*compiled->system, kWindowSurvey, request.explore.start, context.control));
      context.post([this, compiled, survey] {
        survey_ = survey;
        list(*survey, *compiled->system);
        show_verdict(*survey);
      });
    });
    banner_->clear();
  } catch (const UsageError& error) {
    banner_->show_message(Tone::Error, tr("Not examined: %1").arg(to_qt(error.what())));
  }
}

void StructurePanel::forget() {
  job_.cancel();
  tree_->clear();
  findings_.clear();
  survey_.reset();
  replay_->setEnabled(false);
  show_picked();
  banner_->show_message(Tone::Info,
                        tr("Examine finds deadlocks, dead transitions, invariants and bounds."));
}

void StructurePanel::list(const Survey& survey, const System& net) {
  using Kind = ItemRef::Kind;
  const Model& model = net.scope().model();
  const Behaviour& behaviour = survey.behaviour;
  std::vector<Finding> found;
  for (const Path& path : behaviour.deadlocks) {
    const QString way =
        path.events.empty() ? tr("At the start") : tr("After %1").arg(to_qt(describe(path, net)));
    found.push_back({way + ": " + to_qt(net.describe(path.states.back())), {}, &path});
  }
  add_group(
      found.size() < behaviour.deadlock_count
          ? tr("Deadlocks: the nearest %1 of %2").arg(found.size()).arg(behaviour.deadlock_count)
          : tr("Deadlocks"),
      behaviour.is_complete ? tr("none") : tr("none found"), found);
  found.clear();
  for (const EventId id : behaviour.dead_events)
    found.push_back({to_qt(net.events()[id].name), {{Kind::Event, id}}});
  add_group(tr("Dead transitions"), behaviour.is_complete ? tr("none") : tr("unknown"), found);
  for (const bool of_places : {true, false}) {
    found.clear();
    for (const Invariant& each :
         of_places ? survey.invariants.of_places : survey.invariants.of_transitions) {
      found.push_back({to_qt(describe(each, model, of_places)),
                       members_of(each, of_places ? Kind::Place : Kind::Event)});
    }
    add_group(of_places ? tr("Place invariants") : tr("Transition invariants"),
              survey.invariants.is_complete ? tr("none") : tr("none found"), found);
  }
  found.clear();
  for (std::size_t i = 0; i < model.places.size(); ++i) {
    found.push_back(
        {to_qt(model.places[i].name + ": " + describe(survey.bound(i))), {{Kind::Place, i}}});
  }
  add_group(tr("Most tokens"), tr("no places"), found);
}

void StructurePanel::add_group(const QString& title, const QString& if_empty,
                               const std::vector<Finding>& findings) {
  auto* group = new QTreeWidgetItem({findings.empty() ? title + ": " + if_empty : title});
  QFont bold = font();
  bold.setBold(true);
  group->setFont(0, bold);
  group->setFlags(Qt::ItemIsEnabled);
  for (const Finding& finding : findings) {
    auto* row = new QTreeWidgetItem(group, {shortened(finding.text, 300)});
    row->setToolTip(0, plain_tooltip(finding.text));
    row->setData(0, Qt::UserRole, static_cast<qulonglong>(findings_.size()));
    findings_.push_back(finding);
  }
  tree_->addTopLevelItem(group);
  group->setExpanded(true);
}

void StructurePanel::show_verdict(const Survey& survey) {
  const QString count =
      QLocale(QLocale::English).toString(static_cast<qulonglong>(survey.behaviour.states));
  const QString more =
      survey.invariants.is_complete ? "" : tr(" There may be more invariants than these.");
  if (survey.fault) {
    banner_->show_message(
        Tone::Error,
        tr("A fault ended the search: %1.").arg(shortened(to_qt(survey.fault->message), 600)) +
            more);
  } else if (!survey.behaviour.is_complete) {
    banner_->show_message(
        Tone::Warning,
        tr("The search was cut short at %1 markings. Others may be deadlocks, or hold more tokens.")
                .arg(count) +
            more);
  } else {
    banner_->show_message(
        Tone::Info,
        tr("All markings were searched (%1), with timed transitions firing in any order.")
                .arg(count) +
            more);
  }
}

const StructurePanel::Finding* StructurePanel::picked() const {
  const QTreeWidgetItem* row = tree_->currentItem();
  if (row == nullptr || row->parent() == nullptr) return nullptr;
  return &findings_.at(row->data(0, Qt::UserRole).toULongLong());
}

void StructurePanel::show_picked() {
  if (!isVisible() || !overlay_) return;
  const Finding* finding = picked();
  const Path* deadlock = finding != nullptr ? finding->deadlock : nullptr;
  replay_->setEnabled(deadlock != nullptr);
  overlay_->highlight(finding != nullptr ? finding->items : Selection());
  overlay_->preview(deadlock != nullptr ? deadlock->states.back() : std::vector<std::int32_t>(),
                    this);
}

void StructurePanel::showEvent(QShowEvent* /*event*/) {
  show_picked();
}

void StructurePanel::hideEvent(QHideEvent* /*event*/) {
  if (!overlay_) return;
  overlay_->highlight({});
  overlay_->preview({}, this);
}

}  // namespace sojourn
