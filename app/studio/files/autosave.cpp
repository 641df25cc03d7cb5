#include "app/studio/files/autosave.h"

#include <utility>

#include "editor/theme/text.h"

namespace sojourn {
namespace {

// Writing waits for a pause, so that it does not make a drag stutter.
constexpr int kPauseMs = 500;
constexpr int kLongestWaitMs = 5000;

}  // namespace

Autosave::Autosave(const Document& document, const DocumentFile& file)
    : document_(document), file_(file) {
  due_.setSingleShot(true);
  connect(&due_, &QTimer::timeout, this, &Autosave::write);
  // Whether a change leaves the document modified is known only once the undo stack has moved.
  connect(&document, &Document::changed, this, &Autosave::schedule);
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
  } else {
    schedule();
  }
}

void Autosave::schedule() {
  if (!due_.isActive()) waiting_.start();
  if (waiting_.elapsed() < kLongestWaitMs) due_.start(kPauseMs);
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
    due_.start(kLongestWaitMs);
  }
}

void Autosave::set_fault(const QString& fault) {
  if (std::exchange(fault_, fault) != fault) Q_EMIT fault_changed(fault);
}

}  // namespace sojourn
