#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <QCoreApplication>
#include <QTemporaryDir>
#include <stdexcept>

#include "app/studio/page/document_page.h"
#include "app/studio/window/main_window.h"

namespace sojourn {

/// Drives the window as a user does, with the mouse and the keyboard. Widgets are found by their
/// accessible names.
class Window : public testing::Test {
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
  void open_text(const QByteArray& text);
  /// Opens a file in the file dialog that is showing.
  void pick_file(const QString& file);

  void click(const QString& button);
  void press(int key, Qt::KeyboardModifiers modifiers = {});
  void type(const QString& field, const QString& text);
  void choose(const QString& choice, const QString& item);
  void set_parameter(const QString& name, const QString& value);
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

  QTemporaryDir folder_;
  MainWindow window_;
};

}  // namespace sojourn
