#include "app/studio/help/manual_view.h"

#include <QDesktopServices>
#include <QEvent>
#include <QFontDatabase>
#include <QImageReader>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextTable>
#include <algorithm>
#include <vector>

#include "editor/theme/theme.h"

namespace sojourn {
namespace {

constexpr int kPageMargin = 24;

struct FormattedSpan {
  int position = 0;
  int length = 0;
  QTextCharFormat format;
};

/// Gathered first, since a change of format invalidates a block's iterators.
std::vector<FormattedSpan> spans_of(const QTextDocument& document) {
  std::vector<FormattedSpan> spans;
  for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
    for (auto each = block.begin(); !each.atEnd(); ++each) {
      const QTextFragment fragment = each.fragment();
      spans.push_back({fragment.position(), fragment.length(), fragment.charFormat()});
    }
  }
  return spans;
}

void apply_span(QTextCursor& cursor, const FormattedSpan& span) {
  cursor.setPosition(span.position);
  cursor.setPosition(span.position + span.length, QTextCursor::KeepAnchor);
  cursor.setCharFormat(span.format);
}

/// As GitHub names a heading.
QString anchor_of(const QString& heading) {
  static const QRegularExpression dropped(R"([^\w\- ])",
                                          QRegularExpression::UseUnicodePropertiesOption);
  return heading.toLower().remove(dropped).replace(' ', '-');
}

bool is_code(const QTextBlock& block) {
  return block.isValid() && block.blockFormat().hasProperty(QTextFormat::BlockCodeLanguage);
}

void style_block(const QTextBlock& block) {
  QTextCursor cursor(block);
  QTextBlockFormat format = block.blockFormat();
  if (format.headingLevel() > 0) {
    format.setTopMargin(block.blockNumber() == 0 ? 0 : 22);
    format.setBottomMargin(8);
    QTextCharFormat anchor;
    anchor.setAnchor(true);
    anchor.setAnchorNames({anchor_of(block.text())});
    cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::KeepAnchor);
    cursor.mergeCharFormat(anchor);
  } else if (is_code(block)) {
    const auto continues = [&](const QTextBlock& other) {
      return is_code(other) && other.blockFormat().property(QTextFormat::BlockCodeLanguage) ==
                                   format.property(QTextFormat::BlockCodeLanguage);
    };
    format.setTopMargin(continues(block.previous()) ? 0 : 10);
    format.setBottomMargin(continues(block.next()) ? 0 : 10);
    format.setBackground(Theme::current().window);
    format.setNonBreakableLines(false);
  } else if (cursor.currentTable() == nullptr) {
    const double gap = block.textList() == nullptr ? 10 : 4;
    format.setTopMargin(gap);
    format.setBottomMargin(gap);
    format.setLineHeight(3, QTextBlockFormat::LineDistanceHeight);
  }
  cursor.setBlockFormat(format);
}

void style_table(QTextTable& table) {
  QTextTableFormat format = table.format();
  format.setBorderCollapse(true);
  format.setBorder(1);
  format.setBorderBrush(Theme::current().border);
  format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
  format.setCellPadding(6);
  format.setTopMargin(4);
  format.setBottomMargin(8);
  table.setFormat(format);
}

}  // namespace

ManualView::ManualView(const QDir& folder) : folder_(folder) {
  setAccessibleName(tr("Manual page"));
  setFrameShape(NoFrame);
  setOpenLinks(false);
  setLineWrapMode(FixedPixelWidth);
  setVerticalScrollBarPolicy(
      Qt::ScrollBarAlwaysOn);  // Else pictures and bar would chase each other.
  document()->setDocumentMargin(kPageMargin);
  connect(this, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
    if (link.scheme().startsWith("http")) {
      QDesktopServices::openUrl(link);
    } else {
      show_page(link.path().isEmpty() ? page() + link.toString() : link.toString());
    }
  });
}

void ManualView::show_page(const QString& link) {
  QUrl url = QUrl::fromLocalFile(folder_.absoluteFilePath(link.section('#', 0, 0)));
  if (link.contains('#')) url.setFragment(link.section('#', 1));
  setSource(url, QTextDocument::MarkdownResource);
}

bool ManualView::show_next(const QString& text) {
  if (!find(text)) return false;
  QScrollBar& bar = *verticalScrollBar();
  bar.setValue(bar.value() + cursorRect().center().y() - viewport()->height() / 2);
  return true;
}

QVariant ManualView::loadResource(int type, const QUrl& name) {
  if (type == QTextDocument::ImageResource) {
    // Qt would shrink the picture by dropping pixels, which makes its text illegible.
    QImage image(folder_.absoluteFilePath(name.path()));
    const int pixels = qRound(name.query().toDouble() * devicePixelRatioF());
    if (pixels > 0 && !image.isNull())
      image = image.scaledToWidth(pixels, Qt::SmoothTransformation);
    return image;
  }
  QFile file(name.toLocalFile());
  if (!file.open(QIODevice::ReadOnly))
    return tr("This page is missing: `%1`").arg(name.toLocalFile());
  return QString::fromUtf8(file.readAll());
}

void ManualView::doSetSource(const QUrl& url, QTextDocument::ResourceType type) {
  QTextBrowser::doSetSource(url, type);
  restyle();
  if (url.hasFragment()) scrollToAnchor(url.fragment());
}

void ManualView::restyle() {
  QTextCursor cursor(document());
  cursor.beginEditBlock();
  // A table needs a bar within code escaped, and Qt's reader keeps the backslash.
  for (QTextCursor bar = document()->find("\\|"); !bar.isNull(); bar = document()->find("\\|", bar))
    bar.insertText("|");
  for (QTextBlock block = document()->begin(); block.isValid(); block = block.next())
    style_block(block);
  for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
    if (auto* table = qobject_cast<QTextTable*>(frame)) style_table(*table);
  }
  const QString fixed = QFontDatabase::systemFont(QFontDatabase::FixedFont).family();
  for (FormattedSpan& span : spans_of(*document())) {
    if (!span.format.anchorHref().isEmpty()) span.format.setForeground(Theme::current().accent);
    if (span.format.fontFixedPitch()) span.format.setFontFamilies({fixed, "DejaVu Sans Mono"});
    apply_span(cursor, span);
  }
  cursor.endEditBlock();
  fit_pictures();
}

void ManualView::fit_pictures() {
  constexpr int kWidthStep = 40;  // Each width is kept in the document's cache.
  const int room = std::max(1, (viewport()->width() - 2 * kPageMargin) / kWidthStep) * kWidthStep;
  QTextCursor cursor(document());
  for (FormattedSpan& span : spans_of(*document())) {
    if (!span.format.isImageFormat()) continue;
    QTextImageFormat format = span.format.toImageFormat();
    const QString file = format.name().section('?', 0, 0);
    const QSize size = QImageReader(folder_.absoluteFilePath(file)).size();
    const int shown = std::min(room, size.width());
    if (size.isEmpty() || format.width() == shown) continue;
    format.setName(file + '?' + QString::number(shown));
    format.setWidth(shown);
    format.setHeight(static_cast<double>(shown) * size.height() / size.width());
    span.format = format;
    apply_span(cursor, span);
  }
}

void ManualView::resizeEvent(QResizeEvent* event) {
  // A table that fills the width may be rounded up by a pixel, which would bring a scroll bar.
  setLineWrapColumnOrWidth(viewport()->width() - 4);
  QTextBrowser::resizeEvent(event);
  fit_pictures();
}

void ManualView::changeEvent(QEvent* event) {
  QTextBrowser::changeEvent(event);
  if (event->type() == QEvent::PaletteChange) restyle();
}

}  // namespace sojourn
