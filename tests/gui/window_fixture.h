#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <QCoreApplication>
#include <QTemporaryDir>
#include <stdexcept>

#include "app/studio/page/document_page.h"
#include "app/studio/window/main_window.h"

namespace sojourn {

/// Each test starts with no recent files and no work to restore.
struct FreshProfile {
  FreshProfile();
};

/// Drives the window as a user does, with the mouse and the keyboard. Widgets are found by their
/// accessible names.
class Window : public testing::Test, private FreshProfile {
 protected:
  Window();

  /// The visible widget of that name. Throws if there is none.
  template <typename Widget>
  Widget& find(const QString& name) {
    QCoreApplication::processEvents();
    for (Widget* widget : window_.findChildren<Widget*>()) {
      if (widget->isVisible() && widget->accessibleName() == name) return *widget;
    }
    throw std::runtime_error("nothing visible is called " + name.toStdString());
  }

  QString write_file(const QString& name, const QByteArray& text);
  QByteArray read_file(const QString& name);
  void open_text(const QByteArray& text);
  /// Names a file of the test's folder in the file dialog that is showing.
  void pick_file(const QString& file);

  void click(const QString& button);
  /// Points are in the drawing's units. These events enter by the window, as real ones do.
  void click_canvas(QPointF point);
  void drag_on_canvas(QPointF from, QPointF to);
  void press(int key, Qt::KeyboardModifiers modifiers = {});
  void type(const QString& field, const QString& text);
  void choose(const QString& choice, const QString& item);
  /// Types over a cell of the row with that name, and presses Enter.
  void set_cell(const QString& table, const QString& name, int column, const QString& text);
  /// Overrides its value for the run.
  void set_parameter(const QString& name, const QString& value);
  /// Keys for the widget that has the focus.
  void type_keys(const QString& text);
  /// Replaces all text in the Text view, key by key.
  void type_model(const QString& text);
  /// Clicks the tab with that title, among the views or the analyses.
  void show_tab(const QString& title);
  void click_row(const QString& list, int row);
  /// The text of the message box that is showing; "" if there is none.
  static std::string question();
  /// Presses a button of that box.
  void answer(const QString& button);
  /// Waits until nothing is being computed or laid out.
  void settle();

  /// In the row of a table that starts with that name.
  std::string cell(const QString& table, const QString& name, int column);
  /// A measure's value in the table of results.
  double value_of(const QString& measure);
  /// A banner's text; "" if it is hidden.
  std::string message(const QString& banner);
  std::vector<std::string> rows_of(const QString& list);
  DocumentPage& page();

  QPoint window_point(QPointF in_drawing);

  QTemporaryDir folder_;
  MainWindow window_;
};

}  // namespace sojourn
