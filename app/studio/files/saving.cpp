#include "app/studio/files/saving.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <vector>

#include "app/studio/files/file_notices.h"
#include "app/studio/files/recent_files.h"
#include "app/studio/page/document_page.h"
#include "editor/theme/icons.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

struct Answer {
  QString text;
  QMessageBox::ButtonRole role;
  Continuation act;
};

/// The first answer is the default, and Cancel is always one.
void ask(Page& page, const QString& question, const std::vector<Answer>& answers) {
  auto* box = new QMessageBox(page.window());
  box->setAttribute(Qt::WA_DeleteOnClose);
  box->setTextFormat(Qt::PlainText);
  box->setText(question);
  box->setIconPixmap(tone_icon(Tone::Warning).pixmap(QSize(36, 36), page.devicePixelRatioF()));
  for (const Answer& answer : answers) {
    QPushButton* button = box->addButton(answer.text, answer.role);
    button->setAccessibleName(QString(answer.text).remove('&'));
    if (box->defaultButton() == nullptr) box->setDefaultButton(button);
    // Queued, so that this box has gone before the next one comes.
    QObject::connect(button, &QPushButton::clicked, &page, [&page, act = answer.act] {
      QMetaObject::invokeMethod(&page, act, Qt::QueuedConnection);
    });
  }
  box->addButton(QMessageBox::Cancel)->setAccessibleName(QObject::tr("Cancel"));
  box->open();
}

void write_page(DocumentPage& page, const QString& file, const Continuation& then) {
  try {
    page.file().save_as(file);
  } catch (const std::runtime_error& error) {
    page.notices().show_message(
        Tone::Error, QObject::tr("Not saved: %1. No file was changed, and your work is still here; "
                                 "Save As can put it somewhere else.")
                         .arg(to_qt(error.what())));
    return;
  }
  page.notices().show_message(Tone::Good, {});
  page.show_status(QObject::tr("Saved %1").arg(QDir::toNativeSeparators(file)));
  remember_file(page.source());
  if (then) then();
}

}  // namespace

void save(DocumentPage& page, const Continuation& then) {
  page.finish_editing();
  const QString file = page.file().path();
  if (file.isEmpty()) {
    save_as(page, then);
  } else if (page.file().inspect() != DocumentFile::Disk::Changed) {
    write_page(page, file, then);
  } else {
    ask(page,
        QObject::tr("%1 has changed on disk. Overwriting it would lose that change.")
            .arg(QFileInfo(file).fileName()),
        {{QObject::tr("Save &As…"), QMessageBox::AcceptRole,
          [&page, then] { save_as(page, then); }},
         {QObject::tr("&Overwrite"), QMessageBox::DestructiveRole,
          [&page, file, then] { write_page(page, file, then); }}});
  }
}

void save_as(DocumentPage& page, const Continuation& then) {
  page.finish_editing();
  const bool is_diagram = page.document().model().chart.has_value();
  QFileDialog* dialog = file_dialog(
      page.window(), &page,
      is_diagram ? QObject::tr("Save the diagram's timing") : QObject::tr("Save the model"),
      QObject::tr("Sojourn models (*.sjn)"));
  dialog->setAcceptMode(QFileDialog::AcceptSave);
  dialog->setDefaultSuffix("sjn");
  dialog->selectFile(QFileInfo(page.file().home()).fileName());
  QObject::connect(
      dialog, &QFileDialog::fileSelected, &page,
      [&page, then](const QString& file) {
        if (file == page.file().path()) {
          save(page, then);
        } else {
          write_page(page, file, then);
        }
      },
      Qt::QueuedConnection);
  dialog->open();
}

void confirm_leaving(Page& page, const Continuation& then) {
  if (!page.has_unsaved_work()) return then();
  ask(page, page.unsaved_work(),
      {{QObject::tr("&Save"), QMessageBox::AcceptRole, [&page, then] { page.save_work(then); }},
       {QObject::tr("&Discard"), QMessageBox::DestructiveRole, then}});
}

QFileDialog* file_dialog(QWidget* parent, const Page* page, const QString& title,
                         const QString& filter) {
  QString folder;
  if (page != nullptr && page->source().example_title.isEmpty()) {
    folder = QFileInfo(page->source().file).path();
  } else if (const std::vector<DocumentSource> recent = recent_files(); !recent.empty()) {
    folder = QFileInfo(recent.front().file).path();
  }
  auto* dialog = new QFileDialog(parent, title, folder, filter + QObject::tr(";;All files (*)"));
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  return dialog;
}

}  // namespace sojourn
