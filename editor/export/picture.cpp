#include "editor/export/picture.h"

#include <QFontMetricsF>
#include <QGraphicsItem>
#include <QGraphicsScene>
#include <QPaintEngine>
#include <QPainter>
#include <QStyleOptionGraphicsItem>
#include <cmath>

#include "editor/chart/chart_scene.h"
#include "editor/layout/net_layout.h"
#include "editor/net/net_scene.h"
#include "editor/theme/theme.h"
#include "solver/model/scope.h"

namespace sojourn {
namespace {

/// The light theme's colour for one of the current theme.
QColor on_paper(const QColor& colour) {
  for (const auto role : {&Theme::surface, &Theme::ink, &Theme::text, &Theme::muted, &Theme::tint,
                          &Theme::accent, &Theme::window, &Theme::border, &Theme::on_accent,
                          &Theme::good, &Theme::warning, &Theme::error}) {
    if ((Theme::current().*role).rgb() != colour.rgb()) continue;
    QColor light = Theme::light().*role;
    light.setAlpha(colour.alpha());
    return light;
  }
  return colour;
}

class RecordingEngine final : public QPaintEngine {
 public:
  explicit RecordingEngine(sojourn::Picture& picture)
      : QPaintEngine(AllFeatures), picture_(picture) {}

  bool begin(QPaintDevice* /*device*/) override { return true; }
  bool end() override { return true; }
  [[nodiscard]] Type type() const override { return User; }
  void updateState(const QPaintEngineState& /*state*/) override {}
  /// Models are drawn without any.
  void drawPixmap(const QRectF& /*to*/, const QPixmap& /*pixmap*/,
                  const QRectF& /*from*/) override {}

  void drawPath(const QPainterPath& path) override { add(path, painter()->brush()); }

  using QPaintEngine::drawPolygon;
  void drawPolygon(const QPointF* points, int count, PolygonDrawMode mode) override {
    QPainterPath path;
    path.addPolygon(QList<QPointF>(points, points + count));
    if (mode != PolylineMode) path.closeSubpath();
    add(path, mode == PolylineMode ? QBrush() : painter()->brush());
  }

  void drawTextItem(const QPointF& start, const QTextItem& item) override {
    Picture::Text text{item.text(), painter()->worldTransform().map(start), item.width(),
                       item.font(), on_paper(painter()->pen().color())};
    const QRectF ink = QFontMetricsF(text.font).tightBoundingRect(text.text);
    picture_.bounds |= QRectF(0, ink.top(), text.width, ink.height()).translated(text.start);
    auto* last =
        picture_.marks.empty() ? nullptr : std::get_if<Picture::Text>(&picture_.marks.back());
    // A line comes in pieces, one for each script.
    if (last != nullptr &&
        QLineF(last->start + QPointF(last->width, 0), text.start).length() < 0.1) {
      last->text += text.text;
      last->width += text.width;
      return;
    }
    if (last != nullptr && std::abs(last->start.x() - text.start.x()) < 0.01 &&
        (last->is_flush_left || last->width != text.width)) {
      last->is_flush_left = text.is_flush_left = true;
    }
    picture_.marks.emplace_back(std::move(text));
  }

 private:
  void add(const QPainterPath& path, const QBrush& brush) {
    Picture::Shape shape{painter()->worldTransform().map(path), painter()->pen(),
                         brush.style() == Qt::NoBrush ? QColor() : on_paper(brush.color())};
    const bool has_pen = shape.pen.style() != Qt::NoPen;
    if (path.isEmpty() || (!has_pen && !shape.fill.isValid())) return;
    shape.pen.setColor(on_paper(shape.pen.color()));
    const double reach = has_pen ? shape.pen.widthF() / 2 : 0;
    picture_.bounds |= shape.path.boundingRect().adjusted(-reach, -reach, reach, reach);
    picture_.marks.emplace_back(std::move(shape));
  }

  sojourn::Picture& picture_;
};

class RecordingDevice final : public QPaintDevice {
 public:
  explicit RecordingDevice(QPaintEngine& engine) : engine_(engine) {}

  [[nodiscard]] QPaintEngine* paintEngine() const override { return &engine_; }

 protected:
  [[nodiscard]] int metric(PaintDeviceMetric which) const override {
    constexpr int kDotsPerInch = 96;
    constexpr int kSide = 1 << 24;
    if (which == PdmDevicePixelRatio) return 1;
    if (which == PdmDevicePixelRatioScaled) return static_cast<int>(devicePixelRatioFScale());
    if (which == PdmDepth) return 32;
    return which >= PdmDpiX && which <= PdmPhysicalDpiY ? kDotsPerInch : kSide;
  }

 private:
  QPaintEngine& engine_;
};

/// A place whose formula is faulty has no count, and shows the formula.
std::vector<std::optional<int>> marking_to_draw(const Model& net, const Settings& settings) {
  std::vector<std::optional<int>> tokens(net.places.size());
  try {
    const Scope scope(net, settings, {});
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      try {
        tokens[i] = scope.integer(net.places[i].tokens, "tokens");
      } catch (const ModelError&) {
        tokens[i].reset();
      }
    }
  } catch (const ModelError&) {
    tokens.clear();
  }
  return tokens;
}

}  // namespace

Picture record_picture(const QGraphicsScene& scene) {
  constexpr double kMargin = 2;
  Picture picture;
  RecordingEngine engine(picture);
  RecordingDevice device(engine);
  QPainter painter(&device);
  for (QGraphicsItem* item : scene.items(Qt::AscendingOrder)) {
    if (!item->isVisible()) continue;
    QStyleOptionGraphicsItem option;
    option.exposedRect = item->boundingRect();
    painter.save();
    painter.setWorldTransform(item->sceneTransform());
    item->paint(&painter, &option, nullptr);
    painter.restore();
  }
  painter.end();
  if (picture.marks.empty()) throw LimitError("there is nothing to draw");
  picture.bounds.adjust(-kMargin, -kMargin, kMargin, kMargin);
  return picture;
}

Picture draw_model(const Model& model, const Settings& settings) {
  if (model.chart) {
    const std::optional<ChartLayout> layout = lay_out_chart(*model.chart);
    if (!layout) throw LimitError("the diagram is too large or too tangled to draw");
    return record_picture(ChartScene(*model.chart, *layout));
  }
  NetScene scene;
  scene.set_net(is_laid_out(model) ? model : lay_out_net(model));
  scene.set_marking(marking_to_draw(model, settings));
  return record_picture(scene);
}

}  // namespace sojourn
