#include <QStringList>
#include <algorithm>
#include <map>

#include "editor/export/notation.h"
#include "editor/export/picture_formats.h"

namespace sojourn {
namespace {

/// Characters that TeX acts on, that its default font lacks, or that pdflatex does not know.
const std::map<QChar, QString>& tex_spellings() {
  static const std::map<QChar, QString> spellings = [] {
    std::map<QChar, QString> all{{'\\', "\\textbackslash{}"},
                                 {'^', "\\textasciicircum{}"},
                                 {'~', "\\textasciitilde{}"},
                                 {'<', "\\textless{}"},
                                 {'>', "\\textgreater{}"},
                                 {'|', "\\textbar{}"},
                                 {'"', "\\texttt{\\char34}"},
                                 {'`', "\\textasciigrave{}"},
                                 {'-', "-{}"},
                                 {u'≤', "$\\le$"},
                                 {u'≥', "$\\ge$"},
                                 {u'≠', "$\\ne$"},
                                 {u'∞', "$\\infty$"},
                                 {u'…', "\\dots{}"}};
    for (const QChar c : QString("#$%&_{}")) all[c] = QString('\\') + c;
    const QStringList names =
        QString(
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho "
            "sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi "
            "Omega")
            .split(' ');
    const QString letters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
    for (qsizetype i = 0; i < letters.size(); ++i) all[letters[i]] = "$\\" + names[i] + "$";
    return all;
  }();
  return spellings;
}

QString tex_text(const QString& text) {
  QString result;
  for (const QChar c : without_controls(text)) {
    const auto found = tex_spellings().find(c);
    result += found == tex_spellings().end() ? QString(c) : found->second;
  }
  return result;
}

class TikzWriter {
 public:
  explicit TikzWriter(const Picture& picture)
      : origin_(picture.bounds.bottomLeft()),
        scale_(std::min(
            0.75, kLargestLength / std::max(picture.bounds.width(), picture.bounds.height()))) {
    for (const auto& mark : picture.marks)
      std::visit([this](const auto& each) { add(each); }, mark);
  }

  [[nodiscard]] QString text() const {
    return "% Needs \\usepackage{tikz}.\n\\begin{tikzpicture}[x=1bp, y=1bp, line join=round, inner "
           "sep=0pt]\n" +
           definitions_ + body_ + "\\end{tikzpicture}\n";
  }

 private:
  static constexpr double kLargestLength = 8000;  // In points; TeX counts to 16,383.

  [[nodiscard]] QString length(double units) const { return short_decimal(units * scale_) + "bp"; }

  [[nodiscard]] QString point(QPointF at) const {
    return '(' + short_decimal((at.x() - origin_.x()) * scale_) + ',' +
           short_decimal((origin_.y() - at.y()) * scale_) + ')';
  }

  QString paint(const QString& role, const QColor& colour) {
    const QString hex = colour.name().mid(1).toUpper();
    const QString definition = QString("\\definecolor{sj%1}{HTML}{%1}\n").arg(hex);
    if (!definitions_.contains(definition)) definitions_ += definition;
    return role + "=sj" + hex +
           (colour.alpha() < 255 ? ", " + role + " opacity=" + short_decimal(colour.alphaF()) : "");
  }

  void add(const Picture::Shape& shape) {
    QStringList options;
    if (shape.fill.isValid()) options << paint("fill", shape.fill);
    if (shape.pen.style() != Qt::NoPen) {
      const double width = shape.pen.widthF();
      options << paint("draw", shape.pen.color()) << "line width=" + length(width);
      if (const QList<qreal> dashes = shape.pen.dashPattern(); dashes.size() >= 2) {
        options << "dash pattern=on " + length(dashes[0] * width) + " off " +
                       length(dashes[1] * width);
      }
    }
    body_ += "\\path[" + options.join(", ") + "]";
    const QPainterPath& path = shape.path;
    QPointF start;
    for (int i = 0; i < path.elementCount(); ++i) {
      const QPainterPath::Element element = path.elementAt(i);
      if (element.isCurveTo()) {
        body_ += " .. controls " + point(element) + " and " + point(path.elementAt(i + 1)) + " ..";
        i += 2;
      }
      const QPointF end = path.elementAt(i);
      body_ += (element.isLineTo() ? " -- " : " ") + point(end);
      if (element.isMoveTo()) {
        start = end;
      } else if (end == start) {
        body_ += " -- cycle";
      }
    }
    body_ += ";\n";
  }

  void add(const Picture::Text& text) {
    const QString size = short_decimal(std::max(0.1, text.font.pixelSize() * scale_));
    body_ += QString("\\node[anchor=%1, %2, font=\\fontsize{%3}{%3}\\selectfont%4] at ")
                 .arg(text.is_flush_left ? "base west" : "base", paint("text", text.colour), size,
                      text.font.bold() ? "\\bfseries" : "") +
             point(text.start + QPointF(text.is_flush_left ? 0 : text.width / 2, 0)) + " {" +
             tex_text(text.text) + "};\n";
  }

  QPointF origin_;
  double scale_;
  QString definitions_;
  QString body_;
};

}  // namespace

QByteArray to_tikz(const Picture& picture) {
  return TikzWriter(picture).text().toUtf8();
}

}  // namespace sojourn
