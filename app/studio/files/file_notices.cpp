#include "app/studio/files/file_notices.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QPushButton>
#include <utility>

#include "app/studio/widgets/parts.h"
#include "editor/theme/text.h"

namespace sojourn {

FileNotices::FileNotices(const DocumentFile& file, QWidget* parent) : QWidget(parent) {
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(1);
  disk_ = add_banner(tr("Disk message"), tr("Keep this version"));
  saving_ = add_banner(tr("Save message"), tr("Dismiss"));
  autosave_ = add_banner(tr("Autosave message"), tr("Dismiss"));
  QPushButton* reload = make_button(tr("Reload"), "reload");
  disk_->layout()->addWidget(reload);

  connect(reload, &QPushButton::clicked, this, &FileNotices::reload_wanted);
  connect(&file, &DocumentFile::diagram_reloaded, this, [this](const QStringList& remarks) {
    show_message(
        remarks.isEmpty() ? Tone::Info : Tone::Warning,
        shortened((QStringList(tr(
                       "The diagram has changed on disk and was reloaded. Its timing is kept.")) +
                   remarks)
                      .join(' '),
                  600));
  });
  connect(&file, &DocumentFile::changed, this, [this, &file, reload] {
    using Disk = DocumentFile::Disk;
    if (std::exchange(noticed_, file.disk()) == file.disk()) return;
    const QString name = QFileInfo(file.path()).fileName();
    reload->setVisible(noticed_ != Disk::Vanished);
    disk_->clear();
    if (noticed_ == Disk::Changed) {
      disk_->show_message(Tone::Warning, tr("%1 has changed on disk.").arg(name));
    } else if (noticed_ == Disk::DiagramChanged) {
      disk_->show_message(
          Tone::Warning,
          (tr("The diagram's file has changed on disk.") + ' ' + file.reload_fault()).trimmed());
    } else if (noticed_ == Disk::Vanished) {
      disk_->show_message(Tone::Warning,
                          tr("%1 is no longer on disk. Save to write it again.").arg(name));
    }
  });
}

Banner* FileNotices::add_banner(const QString& name, const QString& dismissal) {
  auto* banner = new Banner(name);
  QPushButton* dismiss = make_button(dismissal, {});
  connect(dismiss, &QPushButton::clicked, banner, &Banner::clear);
  banner->layout()->addWidget(dismiss);
  layout()->addWidget(banner);
  return banner;
}

void FileNotices::show_message(Tone tone, const QString& message) {
  saving_->clear();
  if (!message.isEmpty()) saving_->show_message(tone, message);
}

void FileNotices::show_autosave_fault(const QString& fault) {
  autosave_->clear();
  if (fault.isEmpty()) return;
  autosave_->show_message(Tone::Warning, tr("Autosave is failing, so save soon. %1").arg(fault));
}

}  // namespace sojourn
