#pragma once

#include <QKeySequence>
#include <QObject>
#include <functional>
#include <vector>

class QAction;
class QMenu;
class QToolBar;

namespace sojourn {

class DocumentPage;
class MainWindow;

/// The window's menus, tool bar and shortcuts. They act on the page in front.
class Commands : public QObject {
  Q_OBJECT

 public:
  /// Adds them to the window, which takes ownership.
  explicit Commands(MainWindow& window);

 private:
  void add_file_menu();
  void add_view_menu();
  void add_analysis_menu();
  /// An action that is enabled while a document is in front.
  QAction* add_page_action(QMenu* menu, const QString& text, const QString& icon,
                           const QKeySequence& keys, std::function<void(DocumentPage&)> act);
  void update_actions();

  MainWindow& window_;
  QToolBar* tools_;
  std::vector<QAction*> tab_actions_;
  std::vector<QAction*> page_actions_;
  QAction* timing_ = nullptr;
  QAction* cancel_ = nullptr;
};

}  // namespace sojourn
