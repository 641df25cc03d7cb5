#include "tests/gui/window_fixture.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QMessageBox>
#include <QPlainTextEdit>
#include <QTabBar>
#include <QTableWidget>
#include <QTest>
#include <algorithm>

#include "app/studio/files/recent_files.h"
#include "app/studio/widgets/banner.h"
#include "editor/canvas/model_view.h"
#include "editor/document/recovery.h"

namespace sojourn {
namespace {

constexpr int kPatienceMs = 300'000;

int row_named(const QTableWidget& table, const QString& name) {
  for (int row = 0; row < table.rowCount(); ++row) {
    if (table.item(row, 0)->text() == name) return row;
  }
  throw std::runtime_error("no row is called " + name.toStdString());
}

void replace_text(QWidget* field, const QString& text) {
  QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
  QTest::keyClick(field, Qt::Key_Delete);
  QTest::keyClicks(field, text);
}

/// With no window manager, nothing else gives the focus back when a dialog or popup closes.
void return_to_window(QWidget& window) {
  QCoreApplication::processEvents();
  if (QApplication::activeModalWidget() != nullptr ||
      QApplication::activePopupWidget() != nullptr || !window.isVisible() ||
      QApplication::activeWindow() == &window)
    return;
  window.activateWindow();
  EXPECT_TRUE(QTest::qWaitForWindowActive(&window, kPatienceMs));
}

}  // namespace

FreshProfile::FreshProfile() {
  forget_recent_files();
  // Tests' main() has moved the folder; if it has not, nothing of the user's may be removed.
  if (RecoveryFile::folder().startsWith(QDir::tempPath())) {
    QDir(RecoveryFile::folder()).removeRecursively();
  }
}

Window::Window() {
  window_.resize(1280, 800);
  window_.show();
  EXPECT_TRUE(QTest::qWaitForWindowActive(&window_, kPatienceMs));
}

QString Window::write_file(const QString& name, const QByteArray& text) {
  QFile file(QDir(folder_.path()).filePath(name));
  EXPECT_TRUE(file.open(QIODevice::WriteOnly));
  file.write(text);
  return file.fileName();
}

QByteArray Window::read_file(const QString& name) {
  QFile file(folder_.filePath(name));
  return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

void Window::open_text(const QByteArray& text) {
  window_.open_file(write_file("model.sjn", text));
  settle();
}

void Window::pick_file(const QString& file) {
  auto* dialog = qobject_cast<QFileDialog*>(QApplication::activeModalWidget());
  ASSERT_NE(dialog, nullptr);
  auto* name = dialog->findChild<QLineEdit*>("fileNameEdit");
  dialog->setDirectory(folder_.path());
  replace_text(name, QDir(folder_.path()).relativeFilePath(file));
  QTest::keyClick(name, Qt::Key_Return);
  ASSERT_EQ(QApplication::activeModalWidget(), nullptr) << name->text().toStdString();
  return_to_window(window_);
  settle();
}

void Window::click(const QString& button) {
  return_to_window(window_);
  auto& found = find<QAbstractButton>(button);
  QTest::mouseClick(&found, Qt::LeftButton, {}, {10, found.height() / 2});
}

QPoint Window::window_point(QPointF in_drawing) {
  return_to_window(window_);
  return page().view().viewport()->mapTo(&window_, page().view().mapFromScene(in_drawing));
}

void Window::click_canvas(QPointF point) {
  QTest::mouseClick(window_.windowHandle(), Qt::LeftButton, {}, window_point(point));
}

void Window::drag_on_canvas(QPointF from, QPointF to) {
  QTest::mousePress(window_.windowHandle(), Qt::LeftButton, {}, window_point(from));
  QTest::mouseMove(window_.windowHandle(), window_point((from + to) / 2));
  QTest::mouseMove(window_.windowHandle(), window_point(to));
  QTest::mouseRelease(window_.windowHandle(), Qt::LeftButton, {}, window_point(to));
}

void Window::press(int key, Qt::KeyboardModifiers modifiers) {
  return_to_window(window_);
  QTest::keyClick(&window_, static_cast<Qt::Key>(key), modifiers);
}

void Window::type(const QString& field, const QString& text) {
  return_to_window(window_);
  auto& found = find<QLineEdit>(field);
  QTest::mouseClick(&found, Qt::LeftButton);
  replace_text(&found, text);
}

void Window::choose(const QString& choice, const QString& item) {
  auto& found = find<QComboBox>(choice);
  const int wanted = found.findText(item);
  ASSERT_GE(wanted, 0);
  for (int i = found.currentIndex(); i < wanted; ++i) QTest::keyClick(&found, Qt::Key_Down);
  for (int i = found.currentIndex(); i > wanted; --i) QTest::keyClick(&found, Qt::Key_Up);
}

void Window::set_cell(const QString& table, const QString& name, int column, const QString& text) {
  return_to_window(window_);
  const auto& found = find<QTableWidget>(table);
  const QRect box = found.visualItemRect(found.item(row_named(found, name), column));
  QTest::mouseClick(found.viewport(), Qt::LeftButton, {}, box.center());
  auto* editor = qobject_cast<QLineEdit*>(found.focusWidget());
  ASSERT_NE(editor, nullptr);
  replace_text(editor, text);
  QTest::keyClick(editor, Qt::Key_Return);
  QCoreApplication::processEvents();
}

void Window::set_parameter(const QString& name, const QString& value) {
  set_cell("Parameters", name, 2, value);
}

void Window::type_keys(const QString& text) {
  for (const QChar key : text) {
    return_to_window(window_);
    QWidget* popup = QApplication::activePopupWidget();
    QWidget* target = popup != nullptr ? popup : QApplication::focusWidget();
    ASSERT_NE(target, nullptr);
    if (key == '\n') {
      QTest::keyClick(target, Qt::Key_Return);
    } else {
      QTest::keyClick(target, key.toLatin1());
    }
  }
  QCoreApplication::processEvents();
}

void Window::type_model(const QString& text) {
  press(Qt::Key_2, Qt::ControlModifier);
  replace_text(&find<QPlainTextEdit>("Text"), {});
  type_keys(text);
}

void Window::show_tab(const QString& title) {
  QCoreApplication::processEvents();
  for (QTabBar* bar : page().findChildren<QTabBar*>()) {
    for (int index = 0; index < bar->count(); ++index) {
      if (bar->tabText(index) != title) continue;
      QTest::mouseClick(bar, Qt::LeftButton, {}, bar->tabRect(index).center());
      return;
    }
  }
  FAIL() << "no tab is called " << title.toStdString();
}

void Window::click_row(const QString& list, int row) {
  const auto& found = find<QListWidget>(list);
  QTest::mouseClick(found.viewport(), Qt::LeftButton, {},
                    found.visualItemRect(found.item(row)).center());
}

std::string Window::question() {
  const auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
  return box == nullptr ? "" : box->text().toStdString();
}

void Window::answer(const QString& button) {
  ASSERT_NE(question(), "");
  for (QAbstractButton* found :
       qobject_cast<QMessageBox*>(QApplication::activeModalWidget())->buttons()) {
    if (found->accessibleName() != button) continue;
    QTest::mouseClick(found, Qt::LeftButton);
    return_to_window(window_);
    return;
  }
  FAIL() << "no answer is called " << button.toStdString();
}

void Window::settle() {
  const auto idle = [this] {
    const QList<Job*> jobs = window_.findChildren<Job*>();
    return std::none_of(jobs.begin(), jobs.end(), [](const Job* job) { return job->running(); });
  };
  ASSERT_TRUE(QTest::qWaitFor(idle, kPatienceMs));
}

std::string Window::cell(const QString& table, const QString& name, int column) {
  const auto& found = find<QTableWidget>(table);
  const QTableWidgetItem* item = found.item(row_named(found, name), column);
  return item == nullptr ? "" : item->text().toStdString();
}

double Window::value_of(const QString& measure) {
  return std::stod(cell("Results", measure, 1));
}

std::string Window::message(const QString& banner) {
  for (const Banner* found : window_.findChildren<Banner*>()) {
    if (found->isVisible() && found->accessibleName() == banner)
      return found->message().toStdString();
  }
  return "";
}

std::vector<std::string> Window::rows_of(const QString& list) {
  const auto& found = find<QListWidget>(list);
  std::vector<std::string> rows(found.count());
  for (int row = 0; row < found.count(); ++row) rows[row] = found.item(row)->text().toStdString();
  return rows;
}

DocumentPage& Window::page() {
  DocumentPage* current = window_.current_document_page();
  if (current == nullptr) throw std::runtime_error("no document is open");
  return *current;
}

}  // namespace sojourn
