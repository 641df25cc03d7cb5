#pragma once

#include <QFont>
#include <QGraphicsItem>
#include <QString>

#include "editor/theme/theme.h"

namespace sojourn {

/// Plain text in a colour of the theme. The item's position is the middle of its top edge.
class LabelItem : public QGraphicsItem {
 public:
  LabelItem(const QString& text, const QFont& font, QColor Theme::*colour,
            QGraphicsItem* parent = nullptr, Qt::Alignment alignment = Qt::AlignHCenter);

  [[nodiscard]] const QString& text() const { return text_; }
  void set_text(const QString& text);
  /// Hides the lines that pass behind the text.
  void set_opaque() { opaque_ = true; }
  void centre_on(QPointF point) { setPos(point - bounds_.center()); }

  [[nodiscard]] QRectF boundingRect() const override { return bounds_; }
  void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

 private:
  QString text_;
  QFont font_;
  QColor Theme::*colour_;
  Qt::Alignment alignment_;
  QRectF bounds_;
  bool opaque_ = false;
};

}  // namespace sojourn
