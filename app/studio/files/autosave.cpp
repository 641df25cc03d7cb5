#include "app/studio/files/autosave.h"

#include <utility>

#include "editor/theme/text.h"

namespace sojourn {

Autosave::Autosave(const Document& document, const DocumentFile& file)
    : document_(document), file_(file) {
  due_.setSingleShot(true);
  connect(&due_, &QTimer::timeout, this, &Autosave::write);
  // Whether a change leaves the document modified is known only once the undo stack has moved.
  connect(&document, &Document::changed, this, [this] {
    if (!due_.isActive()) due_.start(500);
  });
  connect(&file, &DocumentFile::changed, this, &Autosave::follow);
}

Autosave::~Autosave() {
  blockSignals(true);
  if (due_.isActive()) write();
}

void Autosave::adopt(std::unique_ptr<RecoveryFile> recovery) {
  recovery_->discard();
  recovery_ = std::move(recovery);
  follow();
}

void Autosave::discard() {
  if (recovery_) recovery_->discard();
  recovery_.reset();
}

void Autosave::follow() {
  if (!file_.is_modified()) {
    write();
  } else if (!due_.isActive()) {
    due_.start(500);
  }
}

void Autosave::write() {
  due_.stop();
  if (!recovery_) return;
  try {
    if (file_.is_modified()) {
      recovery_->write({document_.source(), file_.text(), file_.digest()});
    } else {
      recovery_->discard();
    }
    set_fault({});
  } catch (const std::runtime_error& error) {
    set_fault(to_qt(error.what()));
    due_.start(5000);
  }
}

void Autosave::set_fault(const QString& fault) {
  if (std::exchange(fault_, fault) != fault) Q_EMIT fault_changed(fault);
}

}  // namespace sojourn
