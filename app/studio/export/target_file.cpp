#include "app/studio/export/target_file.h"

#include <QFileDialog>

namespace sojourn {

void ask_for_target(QWidget& parent, const QString& title, const QString& stem,
                    const QString& format, const QStringList& extensions,
                    const std::function<void(const QString&)>& chosen) {
  auto* dialog =
      new QFileDialog(&parent, title, {}, format + " (*." + extensions.join(" *.") + ")");
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setAcceptMode(QFileDialog::AcceptSave);
  dialog->setDefaultSuffix(extensions.front());
  dialog->selectFile(stem + '.' + extensions.front());
  QObject::connect(dialog, &QFileDialog::fileSelected, &parent, chosen);
  dialog->open();
}

}  // namespace sojourn
