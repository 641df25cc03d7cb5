#include "app/studio/gallery/example_card.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QToolButton>
#include <algorithm>

#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"
#include "editor/theme/theme.h"

namespace sojourn {
namespace {

constexpr int kSketchHeight = 104;
constexpr int kCardMargin = 12;

/// A picture has the light theme's colours.
QColor on_screen(const QColor& colour) {
  for (const auto role : {&Theme::surface, &Theme::ink, &Theme::text, &Theme::muted, &Theme::tint,
                          &Theme::accent, &Theme::window, &Theme::border}) {
    if ((Theme::light().*role).rgb() != colour.rgb()) continue;
    QColor shown = Theme::current().*role;
    shown.setAlpha(colour.alpha());
    return shown;
  }
  return colour;
}

}  // namespace

ExampleCard::ExampleCard(const Example& example) {
  const QString title = to_qt(example.title);
  setAccessibleName(title);
  setAccessibleDescription(to_qt(example.summary));
  setToolTip(tr("Show its curves"));
  setCursor(Qt::PointingHandCursor);
  setAutoDefault(true);
  const int line = fontMetrics().height();
  setMinimumWidth(17 * line);
  setFixedHeight(kSketchHeight + 3 * line + 3 * kCardMargin + 4);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);

  auto* drawing = new QToolButton;
  drawing->setText(tr("Drawing"));
  drawing->setProperty("link", true);
  drawing->setAccessibleName(tr("Drawing of %1").arg(title));
  drawing->setToolTip(tr("Open it without solving"));
  QLabel* summary = plain_label(to_qt(example.summary), LabelRole::Muted);
  summary->setWordWrap(true);
  summary->setAlignment(Qt::AlignTop);
  auto* heading = new QHBoxLayout;
  heading->addWidget(plain_label(title, LabelRole::Heading), 1);
  heading->addWidget(drawing);
  auto* column = new QVBoxLayout(this);
  column->setSizeConstraint(QLayout::SetNoConstraint);
  column->setContentsMargins(kCardMargin, kSketchHeight + kCardMargin + 2, kCardMargin / 2, 4);
  column->setSpacing(0);
  column->addLayout(heading);
  column->addWidget(summary, 1);

  connect(this, &QPushButton::clicked, this, [this] { Q_EMIT chosen(ExampleView::Curves); });
  connect(drawing, &QToolButton::clicked, this, [this] { Q_EMIT chosen(ExampleView::Drawing); });
}

void ExampleCard::show_sketch(Picture picture) {
  // At this size text could not be read.
  std::erase_if(picture.marks,
                [](const auto& mark) { return std::holds_alternative<Picture::Text>(mark); });
  picture.bounds = {};
  for (const auto& mark : picture.marks)
    picture.bounds |= std::get<Picture::Shape>(mark).path.boundingRect();
  sketch_ = std::move(picture);
  update();
}

void ExampleCard::paintEvent(QPaintEvent* event) {
  QPushButton::paintEvent(event);
  if (sketch_.bounds.isEmpty()) return;
  const QRectF room(kCardMargin, kCardMargin, width() - 2 * kCardMargin, kSketchHeight - 4);
  const double scale = std::min(
      {0.6, room.width() / sketch_.bounds.width(), room.height() / sketch_.bounds.height()});
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.translate(room.center());
  painter.scale(scale, scale);
  painter.translate(-sketch_.bounds.center());
  for (const auto& mark : sketch_.marks) {
    const auto& shape = std::get<Picture::Shape>(mark);
    QPen pen = shape.pen;
    pen.setColor(on_screen(pen.color()));
    pen.setWidthF(std::max(pen.widthF(), 0.7 / scale));
    painter.setPen(pen);
    painter.setBrush(shape.fill.isValid() ? QBrush(on_screen(shape.fill)) : QBrush());
    painter.drawPath(shape.path);
  }
}

}  // namespace sojourn
