#include "editor/jobs/handover.h"

#ifdef __SANITIZE_THREAD__

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>
#include <sched.h>

#include <cstdarg>

extern "C" void AnnotateIgnoreWritesBegin(const char* file, int line);
extern "C" void AnnotateIgnoreWritesEnd(const char* file, int line);

/// QProcess starts a child that shares our memory. The sanitizer takes that for a fork, and when it
/// stops watching the child it stops watching the parent's thread. So the child gets a copy.
extern "C" int clone(int (*start)(void*), void* stack, int flags, void* argument, ...) noexcept {
  std::va_list more;
  va_start(more, argument);
  auto* parent_id = va_arg(more, pid_t*);
  void* storage = va_arg(more, void*);
  auto* child_id = va_arg(more, pid_t*);
  va_end(more);
  if ((flags & CLONE_VFORK) != 0) flags &= ~CLONE_VM;
  const auto next = reinterpret_cast<decltype(&clone)>(dlsym(RTLD_NEXT, "clone"));
  return next(start, stack, flags, argument, parent_id, storage, child_id);
}

namespace sojourn::handover {

void send(void* object) {
  __tsan_release(object);
}

void receive(void* object) {
  __tsan_acquire(object);
}

void unwatched(const std::function<void()>& call) {
  AnnotateIgnoreWritesBegin(__FILE__, __LINE__);
  call();
  AnnotateIgnoreWritesEnd(__FILE__, __LINE__);
}

}  // namespace sojourn::handover

#else

namespace sojourn::handover {

void send(void* /*object*/) {}

void receive(void* /*object*/) {}

void unwatched(const std::function<void()>& call) {
  call();
}

}  // namespace sojourn::handover

#endif
