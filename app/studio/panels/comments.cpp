#include "app/studio/panels/comments.h"

#include <QBoxLayout>
#include <QLabel>
#include <algorithm>

#include "app/gallery/gallery.h"
#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"

namespace sojourn {

TrailingComments::TrailingComments(const Model& model) : file_(model.source.file) {
  std::string_view rest = model.source.text;
  for (int number = 1; !rest.empty(); ++number) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    const std::size_t mark = line.find('#');
    if (mark == std::string_view::npos || !to_qt(line.substr(0, mark)).trimmed().endsWith(';'))
      continue;
    by_line_[number] = shortened(to_qt(line.substr(mark + 1)).trimmed(), 200);
  }
}

QString TrailingComments::on(const Origin& origin) const {
  const auto found = by_line_.find(origin.where.line);
  return found == by_line_.end() || origin.where.file != file_ ? QString() : found->second;
}

QWidget* make_description(const Document& document) {
  constexpr qsizetype kLongestDescription = 4000;
  QLabel* heading = plain_label(QObject::tr("About this model"), LabelRole::Heading);
  QLabel* text = plain_label({}, LabelRole::Muted);
  text->setAccessibleName(QObject::tr("Description"));
  text->setWordWrap(true);
  text->setAlignment(Qt::AlignTop);
  text->setMinimumWidth(1);  // A long word must not widen the column.
  text->setTextInteractionFlags(Qt::TextSelectableByMouse);
  text->setFocusPolicy(Qt::NoFocus);
  auto* panel = new QWidget;
  auto* column = new QVBoxLayout(panel);
  column->setContentsMargins(0, 8, 0, 0);
  column->addWidget(heading);
  column->addWidget(text, 1);
  const auto refresh = [heading, text, &document] {
    QStringList paragraphs;
    for (const std::string& paragraph : description_of(document.model().source.text))
      paragraphs << to_qt(paragraph);
    text->setText(shortened(paragraphs.join("\n\n"), kLongestDescription));
    heading->setVisible(!paragraphs.isEmpty());
  };
  QObject::connect(&document, &Document::changed, panel, refresh);
  refresh();
  return panel;
}

}  // namespace sojourn
