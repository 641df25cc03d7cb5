#include "app/cli/picture.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <system_error>

#include "solver/expression/diagnostic.h"
#include "solver/statespace/control.h"
#include "solver/study/codec.h"

namespace sojourn::cli {
namespace {

namespace fs = std::filesystem;

class Pipe {
 public:
  Pipe() {
    if (pipe2(ends_.data(), O_CLOEXEC) != 0)
      throw std::system_error(errno, std::generic_category());
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    close(ends_[0]);
    close_inlet();
  }

  [[nodiscard]] int outlet() const { return ends_[0]; }
  [[nodiscard]] int inlet() const { return ends_[1]; }
  void close_inlet() {
    if (ends_[1] >= 0) close(ends_[1]);
    ends_[1] = -1;
  }

 private:
  std::array<int, 2> ends_{};
};

struct Printed {
  std::array<std::string, 2> streams;  ///< Standard output and standard error.
  bool is_success = false;
};

[[noreturn]] void fail_to_run(const std::string& program, int error) {
  throw ModelError({program}, fmt::format("this program draws the pictures, and cannot be run: {}. "
                                          "Build or install it beside sojourn",
                                          std::generic_category().message(error)));
}

/// `input`, unless negative, is the file to give it as standard input.
Printed run_program(std::vector<std::string> words, const Interrupt& interrupt, int input = -1) {
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  std::array<Pipe, 2> pipes;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, pipes[0].inlet(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, pipes[1].inlet(), STDERR_FILENO);
  if (input >= 0) posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  pid_t child = 0;
  const int error = posix_spawn(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) fail_to_run(words[0], error);
  for (Pipe& pipe : pipes) pipe.close_inlet();

  Printed printed;
  std::array<pollfd, 2> open{{{pipes[0].outlet(), POLLIN, 0}, {pipes[1].outlet(), POLLIN, 0}}};
  std::array<char, 65536> buffer{};
  bool is_whole = true;
  while ((open[0].fd >= 0 || open[1].fd >= 0) && !interrupt.is_requested) {
    constexpr int kPatienceMs = 100;
    if (poll(open.data(), open.size(), kPatienceMs) <= 0) continue;
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (open[i].revents == 0) continue;
      const ssize_t count = read(open[i].fd, buffer.data(), buffer.size());
      if (count > 0) {
        printed.streams[i].append(buffer.data(), static_cast<std::size_t>(count));
      } else if (count == 0 || errno != EINTR) {
        is_whole = is_whole && count == 0;
        open[i].fd = -1;
      }
    }
  }
  if (interrupt.is_requested || !is_whole) kill(child, SIGKILL);
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (interrupt.is_requested) throw Cancelled();
  printed.is_success = status == 0 && is_whole;
  return printed;
}

std::string picture_in(Printed printed, const std::string& subject) {
  if (printed.is_success) return std::move(printed.streams[0]);
  const std::string& cause = printed.streams[1];
  throw ModelError({subject}, "cannot be drawn: " +
                                  (cause.empty() ? "sojourn-studio ended without a word" : cause));
}

}  // namespace

std::string program_beside(const Console& console, const std::string& name) {
  std::error_code ignored;
  const fs::path folder = console.programs.empty()
                              ? fs::read_symlink("/proc/self/exe", ignored).parent_path()
                              : fs::path(console.programs);
  return folder / name;
}

void require_studio(const Console& console) {
  const std::string studio = program_beside(console, "sojourn-studio");
  if (access(studio.c_str(), X_OK) != 0) fail_to_run(studio, errno);
}

std::string draw_figures(const std::vector<Figure>& figures, const std::string& extension,
                         const Console& console) {
  const std::string text = encode(figures);
  const auto close_file = [](std::FILE* file) { static_cast<void>(std::fclose(file)); };
  const std::unique_ptr<std::FILE, decltype(close_file)> input(
      fdopen(memfd_create("figures", MFD_CLOEXEC), "w+"));
  if (!input || std::fwrite(text.data(), 1, text.size(), input.get()) != text.size() ||
      std::fseek(input.get(), 0, SEEK_SET) != 0) {
    throw LimitError("the plot cannot be handed over: " + std::generic_category().message(errno));
  }
  return picture_in(
      run_program({program_beside(console, "sojourn-studio"), "--print-plot", extension},
                  console.interrupt, fileno(input.get())),
      "the plot");
}

std::string draw_picture(const Arguments& arguments, const Settings& set,
                         const std::string& extension, const Console& console) {
  std::vector<std::string> words{program_beside(console, "sojourn-studio"),
                                 "--print-picture",
                                 extension,
                                 arguments.model,
                                 arguments.timing.value_or(""),
                                 arguments.machine};
  for (const Setting& setting : set)
    words.insert(words.end(), {setting.name, fmt::format("{}", setting.value)});
  return picture_in(run_program(words, console.interrupt), arguments.model);
}

}  // namespace sojourn::cli
