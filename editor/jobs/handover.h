#pragma once

// Qt passes threads and queued calls on by means that the thread sanitizer cannot see. These tell
// it of the order that Qt guarantees. In any other build they do nothing.

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>

extern "C" void AnnotateIgnoreWritesBegin(const char* file, int line);
extern "C" void AnnotateIgnoreWritesEnd(const char* file, int line);
#endif

namespace sojourn::handover {

/// What this thread has done so far precedes what follows receive() of the same object.
inline void send([[maybe_unused]] void* object) {
#ifdef __SANITIZE_THREAD__
  __tsan_release(object);
#endif
}

inline void receive([[maybe_unused]] void* object) {
#ifdef __SANITIZE_THREAD__
  __tsan_acquire(object);
#endif
}

/// Hides a call of Qt's templates, whose writes the other thread reads before it can receive().
template <typename Call>
void unwatched(const Call& call) {
#ifdef __SANITIZE_THREAD__
  AnnotateIgnoreWritesBegin(__FILE__, __LINE__);
  call();
  AnnotateIgnoreWritesEnd(__FILE__, __LINE__);
#else
  call();
#endif
}

}  // namespace sojourn::handover
