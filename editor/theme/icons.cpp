#include "editor/theme/icons.h"

#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QSvgRenderer>
#include <utility>

namespace sojourn {
namespace {

class ThemedIconEngine : public QIconEngine {
 public:
  ThemedIconEngine(QByteArray svg, QColor Theme::*colour) : svg_(std::move(svg)), colour_(colour) {}

  void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode,
             QIcon::State /*state*/) override {
    const Theme& theme = Theme::current();
    const QColor colour = mode == QIcon::Disabled ? theme.muted : theme.*colour_;
    QSvgRenderer renderer(QByteArray(svg_).replace("currentColor", colour.name().toLatin1()));
    renderer.setAspectRatioMode(Qt::KeepAspectRatio);
    painter->save();
    if (mode == QIcon::Disabled) painter->setOpacity(0.5);
    renderer.render(painter, rect);
    painter->restore();
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
    QPixmap image(size);
    image.fill(Qt::transparent);
    QPainter painter(&image);
    paint(&painter, image.rect(), mode, state);
    return image;
  }

  [[nodiscard]] QIconEngine* clone() const override { return new ThemedIconEngine(svg_, colour_); }

 private:
  QByteArray svg_;
  QColor Theme::*colour_;
};

}  // namespace

QIcon themed_icon(const QString& name, QColor Theme::*colour) {
  QFile file(":/icons/" + name + ".svg");
  if (!file.open(QIODevice::ReadOnly)) return {};
  return QIcon(new ThemedIconEngine(file.readAll(), colour));
}

}  // namespace sojourn
