#pragma once

#include <QKeySequence>
#include <QObject>
#include <array>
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

  /// Export is within File. A menu that stays empty is not shown.
  enum class Menu { File, Export, Edit, View, Arrange, Play, Analysis, Help };

  [[nodiscard]] MainWindow& window() const { return window_; }
  [[nodiscard]] QMenu* menu(Menu which) const { return menus_.at(static_cast<std::size_t>(which)); }
  [[nodiscard]] QToolBar& tool_bar() const { return *tools_; }

  /// An action that is enabled while a document is in front, and `applies` to it if that is given.
  /// This is asked again at every MainWindow::state_changed(). It is disabled while the document's
  /// text cannot be read, and what is being typed is taken in before it acts.
  QAction* add_page_action(QMenu* menu, const QString& text, const QString& icon,
                           const QKeySequence& keys, std::function<void(DocumentPage&)> act,
                           std::function<bool(DocumentPage&)> applies = {});

 private:
  struct PageAction {
    QAction* action = nullptr;
    std::function<bool(DocumentPage&)> applies;
    bool suits_draft = false;
  };

  void add_file_menu();
  void add_edit_menu();
  void add_view_menu();
  void add_analysis_menu();
  void add_help_menu();
  /// Keeps the action enabled while the document's text cannot be read.
  QAction* allow_for_draft(QAction* action);
  void list_recent_files(QMenu* menu);
  void update_actions();

  MainWindow& window_;
  QToolBar* tools_;
  std::vector<PageAction> page_actions_;
  QAction* reload_ = nullptr;
  QAction* close_ = nullptr;
  QAction* undo_ = nullptr;
  QAction* redo_ = nullptr;
  std::array<QMenu*, 8> menus_{};
};

}  // namespace sojourn
