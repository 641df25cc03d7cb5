#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "app/cli/cli.h"

namespace {

sojourn::cli::Interrupt interrupt;
volatile std::sig_atomic_t received = 0;

/// Dying of the signal itself is what tells a shell to stop the script too.
void die_of_signal() {
  static_cast<void>(std::signal(received, SIG_DFL));
  static_cast<void>(std::raise(received));
}

void on_patience_spent(int /*signal*/) {
  if (!interrupt.is_writing) die_of_signal();
}

void on_interrupt(int signal) {
  received = signal;
  if (interrupt.is_requested.exchange(true)) return;
  constexpr itimerval kPatience{{0, 100'000}, {0, 700'000}};
  setitimer(ITIMER_REAL, &kPatience, nullptr);
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  // As `nohup` and background jobs ask, an ignored signal stays so.
  if (sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN) return;
  action.sa_handler = handler;
  action.sa_flags = 0;
  sigaction(signal, &action, nullptr);
}

}  // namespace

int main(int argc, char** argv) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) handle(signal, on_interrupt);
  handle(SIGALRM, on_patience_spent);
  handle(SIGXFSZ, SIG_IGN);
  const sojourn::cli::ExitStatus status =
      sojourn::cli::run({argv + (argc > 0 ? 1 : 0), argv + argc},
                        {std::cout, std::cerr, interrupt, isatty(STDERR_FILENO) == 1});
  if (received != 0) die_of_signal();
  return static_cast<int>(status);
}
