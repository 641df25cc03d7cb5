#include "app/studio/widgets/parts.h"

#include <QComboBox>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QStylePainter>
#include <QTableWidget>
#include <algorithm>

#include "editor/theme/icons.h"

namespace sojourn {
namespace {

/// Its list is as wide as its items, however narrow the box.
class WideChoice : public QComboBox {
 public:
  void showPopup() override {
    constexpr int kWidest = 600;
    constexpr int kFrameAndBar = 28;
    view()->setMinimumWidth(std::min(view()->sizeHintForColumn(0) + kFrameAndBar, kWidest));
    QComboBox::showPopup();
  }
};

class ElidedLabel : public QLabel {
 public:
  ElidedLabel() { setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred); }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QStylePainter(this).drawItemText(
        contentsRect(), alignment(), palette(), isEnabled(),
        fontMetrics().elidedText(text(), Qt::ElideRight, contentsRect().width()), foregroundRole());
  }
};

QLabel* in_role(QLabel* label, LabelRole role) {
  label->setTextFormat(Qt::PlainText);
  if (role == LabelRole::Muted) label->setProperty("role", "muted");
  if (role == LabelRole::Heading) label->setProperty("role", "heading");
  if (role == LabelRole::Title) label->setProperty("role", "title");
  return label;
}

}  // namespace

QLabel* plain_label(const QString& text, LabelRole role) {
  QLabel* label = in_role(new QLabel, role);
  label->setText(text);
  return label;
}

QLabel* elided_label(LabelRole role) {
  return in_role(new ElidedLabel, role);
}

QPushButton* make_button(const QString& text, const QString& icon, Emphasis emphasis) {
  const bool primary = emphasis == Emphasis::Primary;
  auto* button =
      new QPushButton(themed_icon(icon, primary ? &Theme::on_accent : &Theme::ink), text);
  button->setAccessibleName(text);
  button->setProperty("primary", primary);
  return button;
}

QLineEdit* make_field(const QString& name, const QString& placeholder) {
  auto* field = new QLineEdit;
  field->setAccessibleName(name);
  field->setPlaceholderText(placeholder);
  field->setAcceptDrops(false);  // Dropped files are for the window.
  return field;
}

QComboBox* make_choice(const QString& name) {
  auto* choice = new WideChoice;
  choice->setMaxVisibleItems(20);
  choice->setAccessibleName(name);
  // A long name in the model must not widen the window.
  choice->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  choice->setMinimumContentsLength(6);
  return choice;
}

QTableWidget* make_table(const QString& name, const QStringList& columns) {
  auto* table = new QTableWidget(0, static_cast<int>(columns.size()));
  table->setAccessibleName(name);
  table->setHorizontalHeaderLabels(columns);
  table->setShowGrid(false);
  table->setWordWrap(false);
  table->setTabKeyNavigation(false);
  table->setSelectionMode(QAbstractItemView::SingleSelection);
  table->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  table->verticalHeader()->hide();
  table->verticalHeader()->setDefaultSectionSize(table->fontMetrics().height() + 10);
  QHeaderView* header = table->horizontalHeader();
  header->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
  header->setHighlightSections(false);
  header->setSectionResizeMode(QHeaderView::ResizeToContents);
  header->setStretchLastSection(true);
  return table;
}

}  // namespace sojourn
