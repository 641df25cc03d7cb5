#pragma once

#include <QString>
#include <QUrl>
#include <QWidget>
#include <vector>

class QLineEdit;
class QListWidget;

namespace sojourn {

class ManualView;

struct ManualPage {
  QString title;
  QString file;
};

std::vector<ManualPage> tutorials();

/// Brings up the window's one manual, at a page such as "studies.md#balance". With "" it stays
/// where it was.
void show_manual(QWidget& window, const QString& link = {});

/// The manual beside the list of its pages, which are those that index.md links to.
class ManualWindow : public QWidget {
  Q_OBJECT

 public:
  explicit ManualWindow(QWidget* parent);

  [[nodiscard]] ManualView& view() const { return *view_; }

 private:
  void list_pages();
  void mark_page(const QUrl& shown);
  /// Hides the pages that lack the text, and goes to its first place.
  void search();
  /// Goes round the pages that have it.
  void find_next();

  ManualView* view_;
  QLineEdit* search_;
  QListWidget* pages_;
};

}  // namespace sojourn
