#pragma once

#include <functional>

// Qt passes threads and queued calls on by means that the thread sanitizer cannot see. These tell
// it of the order that Qt guarantees. Other builds pass the calls through.
namespace sojourn::handover {

/// What this thread has done so far precedes what follows receive() of the same object.
void send(void* object);
void receive(void* object);

/// Hides a call of Qt's templates, whose writes the other thread reads before it can receive().
void unwatched(const std::function<void()>& call);

}  // namespace sojourn::handover
