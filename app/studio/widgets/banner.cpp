#include "app/studio/widgets/banner.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QPainter>
#include <array>

#include "app/studio/widgets/parts.h"
#include "editor/theme/icons.h"
#include "editor/theme/text.h"

namespace sojourn {

QColor Theme::*tone_colour(Tone tone) {
  constexpr std::array kColours{&Theme::accent, &Theme::good, &Theme::warning, &Theme::error};
  return kColours.at(static_cast<std::size_t>(tone));
}

QIcon tone_icon(Tone tone) {
  constexpr std::array kIcons{"info", "good", "warning", "error"};
  return themed_icon(kIcons.at(static_cast<std::size_t>(tone)), tone_colour(tone));
}

Banner::Banner(const QString& accessible_name, QWidget* parent)
    : QWidget(parent), label_(plain_label({})) {
  setAccessibleName(accessible_name);
  label_->setWordWrap(true);
  label_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  label_->setMinimumWidth(1);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(34, 7, 8, 7);
  row->addWidget(label_, 1);
  hide();
}

void Banner::show_message(Tone tone, const QString& message) {
  tone_ = tone;
  label_->setText(shortened(message, 700));
  setAccessibleDescription(message);
  setToolTip(label_->text() == message ? QString() : plain_tooltip(message));
  show();
  update();
}

void Banner::clear() {
  label_->clear();
  hide();
}

QString Banner::message() const {
  return label_->text();
}

void Banner::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  QColor ground = Theme::current().*tone_colour(tone_);
  ground.setAlphaF(0.13F);
  painter.setPen(Qt::NoPen);
  painter.setBrush(ground);
  painter.drawRoundedRect(rect(), 6, 6);
  tone_icon(tone_).paint(&painter, QRect(9, (height() - 18) / 2, 18, 18));
}

}  // namespace sojourn
