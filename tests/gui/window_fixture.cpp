#include "tests/gui/window_fixture.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QTableWidget>
#include <QTest>
#include <algorithm>

#include "app/studio/widgets/banner.h"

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

}  // namespace

Window::Window() {
  window_.resize(1400, 850);
  window_.show();
  EXPECT_TRUE(QTest::qWaitForWindowActive(&window_, kPatienceMs));
}

QString Window::write_file(const QString& name, const QByteArray& text) {
  QFile file(folder_.filePath(name));
  EXPECT_TRUE(file.open(QIODevice::WriteOnly));
  file.write(text);
  return file.fileName();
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
  QTest::keyClicks(name, QFileInfo(file).fileName());
  QTest::keyClick(name, Qt::Key_Return);
  ASSERT_EQ(QApplication::activeModalWidget(), nullptr) << name->text().toStdString();
  settle();
}

void Window::click(const QString& button) {
  auto& found = find<QAbstractButton>(button);
  QTest::mouseClick(&found, Qt::LeftButton, {}, {10, found.height() / 2});
}

void Window::press(int key, Qt::KeyboardModifiers modifiers) {
  QTest::keyClick(&window_, static_cast<Qt::Key>(key), modifiers);
}

void Window::type(const QString& field, const QString& text) {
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

void Window::set_parameter(const QString& name, const QString& value) {
  const auto& table = find<QTableWidget>("Parameters");
  const QRect box = table.visualItemRect(table.item(row_named(table, name), 1));
  QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, box.center());
  auto* editor = qobject_cast<QLineEdit*>(table.focusWidget());
  ASSERT_NE(editor, nullptr);
  replace_text(editor, value);
  QTest::keyClick(editor, Qt::Key_Return);
  QCoreApplication::processEvents();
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
