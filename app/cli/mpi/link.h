#pragma once

#include <optional>
#include <string>

namespace sojourn::cli {

/// Messages between the processes of an MPI job. It lives in a module of its own, which is loaded
/// only under a launcher, so that other runs neither need nor load MPI. It serves one thread.
class MpiLink {
 public:
  struct Message {
    int sender = 0;
    std::string text;
  };

  /// Waits for all the others to end theirs.
  virtual ~MpiLink() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  virtual void send(int receiver, const std::string& text) = 0;
  /// Does not wait.
  virtual std::optional<Message> receive() = 0;
};

}  // namespace sojourn::cli

/// The module's entry.
extern "C" sojourn::cli::MpiLink* sojourn_open_mpi();
