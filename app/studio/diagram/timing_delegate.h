#pragma once

#include <QStyledItemDelegate>
#include <functional>

namespace sojourn {

/// Draws and edits the cells of the timing table. It changes no cell itself.
class TimingDelegate : public QStyledItemDelegate {
 public:
  enum Column : int { kElement, kMeaning, kValue };
  static constexpr int kContextRole = Qt::UserRole;      ///< A second line for an element.
  static constexpr int kChoicesRole = Qt::UserRole + 1;  ///< The meanings on offer.

  using QStyledItemDelegate::QStyledItemDelegate;

  std::function<void(int row, int choice)> chosen;
  std::function<void(int row, const QString& text)> typed;

  void paint(QPainter* painter, const QStyleOptionViewItem& option,
             const QModelIndex& index) const override;
  QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& option,
                        const QModelIndex& index) const override;
  void setEditorData(QWidget* editor, const QModelIndex& index) const override;
  void setModelData(QWidget* editor, QAbstractItemModel* model,
                    const QModelIndex& index) const override;
};

}  // namespace sojourn
