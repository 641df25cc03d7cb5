#include "app/studio/gallery/gallery_view.h"

#include <QGridLayout>
#include <QLabel>
#include <algorithm>

#include "app/studio/gallery/example_card.h"
#include "app/studio/widgets/parts.h"
#include "editor/chart/chart_scene.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

constexpr int kCardGap = 12;
constexpr int kMostCardColumns = 5;

/// Does the slow part, and gives the part that must be done on the window's thread.
std::function<Picture()> prepare_sketch(const Example& example, const Control& control) {
  auto model = std::make_shared<const Model>(load_model(example.file).model);
  if (!model->chart) return [model] { return draw_model(*model, {}); };
  std::optional<ChartLayout> layout = lay_out_chart(*model->chart, control);
  if (!layout) return [] { return Picture(); };
  return [model, drawn = std::move(*layout)] {
    return record_picture(ChartScene(*model->chart, drawn));
  };
}

}  // namespace

GalleryView::GalleryView() : grid_(new QGridLayout(this)) {
  grid_->setContentsMargins({});
  grid_->setSpacing(kCardGap);
  // Were the columns to set the least width, their number could never fall again.
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  std::string group;
  for (const Example& example : examples()) {
    const bool starts_group = std::exchange(group, example.group) != example.group;
    headings_.push_back(starts_group ? plain_label(to_qt(group), LabelRole::Heading) : nullptr);
    if (starts_group) headings_.back()->setContentsMargins(0, 8, 0, 0);
    connect(cards_.emplace_back(new ExampleCard(example)), &ExampleCard::chosen, this,
            [this, &example](ExampleView view) { Q_EMIT chosen(example, view); });
  }
  if (cards_.empty()) {
    QLabel* fault = plain_label(tr("The examples are missing: %1").arg(examples_fault()));
    fault->setWordWrap(true);
    grid_->addWidget(fault, 0, 0);
  }
  arrange(1);
  pause_.setSingleShot(true);
  pause_.setInterval(50);
  connect(&pause_, &QTimer::timeout, this, &GalleryView::draw_sketches);
}

void GalleryView::arrange(int columns) {
  if (std::exchange(columns_, columns) == columns) return;
  int row = 0;
  int column = 0;
  for (std::size_t i = 0; i < cards_.size(); ++i) {
    if (column == columns || (column > 0 && headings_[i] != nullptr)) {
      ++row;
      column = 0;
    }
    if (headings_[i] != nullptr) {
      grid_->removeWidget(headings_[i]);
      grid_->addWidget(headings_[i], row++, 0, 1, columns);
    }
    grid_->removeWidget(cards_[i]);
    grid_->addWidget(cards_[i], row, column++);
  }
  for (int each = 0; each < kMostCardColumns; ++each)
    grid_->setColumnStretch(each, each < columns ? 1 : 0);
}

void GalleryView::resizeEvent(QResizeEvent* /*event*/) {
  if (cards_.empty()) return;
  const int fitting = (width() + kCardGap) / (cards_.front()->minimumWidth() + kCardGap);
  arrange(std::clamp(fitting, 1, kMostCardColumns));
}

void GalleryView::showEvent(QShowEvent* /*event*/) {
  pause_.start();
}

void GalleryView::hideEvent(QHideEvent* /*event*/) {
  pause_.stop();
  sketching_.cancel();
}

void GalleryView::draw_sketches() {
  std::vector<std::pair<ExampleCard*, Example>> missing;
  for (std::size_t i = 0; i < cards_.size(); ++i) {
    if (!cards_[i]->has_sketch()) missing.emplace_back(cards_[i], examples()[i]);
  }
  if (missing.empty()) return;
  // A card does without its sketch; what is wrong with the example is told when it is opened.
  sketching_.start([missing](const Job::Context& context) {
    for (const auto& entry : missing) {
      context.control.poll();
      try {
        context.post([card = entry.first, draw = prepare_sketch(entry.second, context.control)] {
          try {
            card->show_sketch(draw());
          } catch (const LimitError&) {
            card->show_sketch({});
          }
        });
      } catch (const ModelError&) {
        continue;
      } catch (const LimitError&) {
        continue;
      }
    }
  });
}

}  // namespace sojourn
