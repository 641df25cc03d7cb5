#include "app/studio/diagram/timing_delegate.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QLineEdit>
#include <QPainter>
#include <QTimer>

#include "editor/theme/icons.h"
#include "editor/theme/theme.h"

namespace sojourn {

void TimingDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option,
                           const QModelIndex& index) const {
  if (index.column() != kElement) {
    QStyledItemDelegate::paint(painter, option, index);
    if (index.column() != kMeaning) return;
    const QRect corner(option.rect.right() - 16, option.rect.center().y() - 5, 12, 12);
    themed_icon("chevron").paint(painter, corner);
    return;
  }
  QStyleOptionViewItem ground = option;
  initStyleOption(&ground, index);
  ground.text.clear();
  option.widget->style()->drawControl(QStyle::CE_ItemViewItem, &ground, painter, option.widget);
  QRect line = option.rect.adjusted(28, 3, -4, -3);
  line.setHeight(line.height() / 2);
  painter->save();
  for (const int role : {int{Qt::DisplayRole}, kContextRole}) {
    painter->setPen(role == kContextRole ? Theme::current().muted : Theme::current().text);
    painter->drawText(
        line, Qt::AlignVCenter,
        option.fontMetrics.elidedText(index.data(role).toString(), Qt::ElideMiddle, line.width()));
    line.translate(0, line.height());
  }
  painter->restore();
}

QWidget* TimingDelegate::createEditor(QWidget* parent, const QStyleOptionViewItem& /*option*/,
                                      const QModelIndex& index) const {
  if (index.column() == kValue) {
    auto* field = new QLineEdit(parent);
    field->setAccessibleName(tr("Value"));
    return field;
  }
  auto* choice = new QComboBox(parent);
  choice->setAccessibleName(tr("Meaning"));
  choice->addItems(index.data(kChoicesRole).toStringList());
  choice->view()->setMinimumWidth(choice->view()->sizeHintForColumn(0) + 24);
  connect(choice, &QComboBox::activated, this, [this, choice, row = index.row()](int picked) {
    choice->clearFocus();
    chosen(row, picked);
  });
  QTimer::singleShot(0, choice, &QComboBox::showPopup);
  return choice;
}

void TimingDelegate::setEditorData(QWidget* editor, const QModelIndex& index) const {
  if (auto* choice = qobject_cast<QComboBox*>(editor)) {
    choice->setCurrentText(index.data().toString());
  } else if (auto* field = qobject_cast<QLineEdit*>(editor);
             field != nullptr && !field->isModified()) {
    field->setText(index.data().toString());
  }
}

void TimingDelegate::setModelData(QWidget* editor, QAbstractItemModel* /*model*/,
                                  const QModelIndex& index) const {
  const auto* field = qobject_cast<QLineEdit*>(editor);
  if (field != nullptr && field->isModified()) typed(index.row(), field->text().trimmed());
}

}  // namespace sojourn
