#include "app/cli/study/ranks.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include "app/cli/picture.h"
#include "solver/study/codec.h"

namespace sojourn::cli {
namespace {

using namespace std::chrono_literals;

// The first letter of a message tells what it is.
constexpr char kSolve = 'S';    // To a follower: "INDEX DIGEST".
constexpr char kDismiss = 'D';  // To a follower, which answers in kind.
constexpr char kPoint = 'P';    // "INDEX POINT".
constexpr char kFailure = 'F';

int number_in(const char* variable) {
  const char* text = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): before any thread
  return text == nullptr ? 0 : static_cast<int>(std::strtol(text, nullptr, 10));
}

/// The rank that a launcher of several processes has given this one.
std::optional<int> launched_rank() {
  constexpr std::array<std::pair<const char*, const char*>, 3> kLaunchers = {{
      {"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
      {"PMI_SIZE", "PMI_RANK"},
      {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"},
  }};
  for (const auto& [size, rank] : kLaunchers) {
    if (number_in(size) > 1) return number_in(rank);
  }
  return std::nullopt;
}

/// It lies beside the program in the build folder, and in ../lib/sojourn in an installation.
std::string module_file(const Console& console) {
  std::error_code ignored;
  const std::string beside = program_beside(console, "sojourn-mpi.so");
  return std::filesystem::exists(beside, ignored)
             ? beside
             : program_beside(console, "../lib/sojourn/sojourn-mpi.so");
}

std::size_t index_in(const std::string& message) {
  return std::stoull(message.substr(1, message.find(' ')));
}

std::string rest_of(const std::string& message) {
  return message.substr(message.find(' ') + 1);
}

}  // namespace

Ranks::Ranks(Call& call, bool is_wanted) : interrupt_(call.console.interrupt) {
  const std::optional<int> rank = is_wanted ? launched_rank() : std::nullopt;
  if (!rank) return;
  rank_ = *rank;
  // MPI's own plug-ins look its symbols up globally, and it must never be unloaded.
  void* module = dlopen(module_file(call.console).c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* entry = module != nullptr ? dlsym(module, "sojourn_open_mpi") : nullptr;
  if (entry != nullptr) link_.reset(reinterpret_cast<decltype(&sojourn_open_mpi)>(entry)());
  if (has_followers()) {
    rank_ = link_->rank();
    for (int other = link_->size() - 1; other > 0; --other) idle_.push_back(other);
  } else if (is_leader()) {
    warn(call,
         fmt::format("the first process does the whole study, because {}",
                     link_ ? "the launcher does not suit this MPI"
                           : "sojourn-mpi.so, or the MPI library that it needs, is not installed"));
  }
}

Ranks::~Ranks() {
  if (has_followers() && is_leader()) {
    for (int other = 1; other < link_->size(); ++other) link_->send(other, {kDismiss});
    for (int left = link_->size() - 1; left > 0 && !interrupt_.is_requested;) {
      const std::optional<MpiLink::Message> message = link_->receive();
      if (!message) std::this_thread::sleep_for(1ms);
      if (message && message->text.front() == kDismiss) --left;
    }
  }
  // The others may be dead already, and ending the link would wait for them.
  if (interrupt_.is_requested) static_cast<void>(link_.release());
}

void Ranks::exchange(const std::function<std::optional<std::size_t>()>& take,
                     const PointSink& deliver) {
  while (const std::optional<MpiLink::Message> message = link_->receive()) {
    std::optional<SweepPoint> point;
    if (message->text.front() == kPoint) point = decode_point(rest_of(message->text));
    if (!point) {
      throw UsageError(fmt::format(
          "process {} of the MPI job cannot take part: {}", message->sender,
          message->text.front() == kFailure ? message->text.substr(1) : "its answer is damaged"));
    }
    idle_.push_back(message->sender);
    deliver(index_in(message->text), std::move(*point));
  }
  for (; !idle_.empty(); idle_.pop_back()) {
    const std::optional<std::size_t> index = take();
    if (!index) return;
    link_->send(idle_.back(), fmt::format("{}{} {}", kSolve, *index, digest_));
  }
}

MpiLink::Message Ranks::await() {
  // MPI's own waiting would keep a core busy.
  for (auto pause = 20us;; pause = std::min(2 * pause, 5000us)) {
    if (std::optional<MpiLink::Message> message = link_->receive()) return std::move(*message);
    if (interrupt_.is_requested) throw Cancelled();
    std::this_thread::sleep_for(pause);
  }
}

std::string Ranks::solve(const std::string& order, const SignedPlan& own, CacheShelf& shelf) {
  if (rest_of(order) != own.digest)
    throw UsageError("it has another model or other flags; use --no-mpi to run separate studies");
  const Control control{[this] { return interrupt_.is_requested.load(); },
                        [this](const Progress& /*now*/) {
                          is_dismissed_ = link_->receive().has_value();
                          if (is_dismissed_) throw Cancelled();
                        }};
  std::string answer;
  solve_batch(
      {own.plan.model,
       {index_in(order)},
       [&](std::size_t index) { return own.plan.request_at(index); },
       std::max(own.plan.request.solve.threads, 1U),
       &shelf},
      [&](std::size_t index, const SweepPoint& point) {
        answer = fmt::format("{}{} {}", kPoint, index, encode(point));
      },
      control);
  return answer;
}

void Ranks::follow(const std::function<SignedPlan()>& make_plan) {
  if (!has_followers()) return;
  std::optional<SignedPlan> own;
  CacheShelf shelf;
  while (!is_dismissed_ && !interrupt_.is_requested) {
    try {
      const std::string order = await().text;
      if (order.front() == kDismiss) break;
      if (!own) own = make_plan();
      link_->send(0, solve(order, *own, shelf));
    } catch (const Cancelled&) {
      break;
    } catch (const std::exception& error) {
      link_->send(0, kFailure + std::string(error.what()));
    }
  }
  if (!interrupt_.is_requested) link_->send(0, {kDismiss});
}

}  // namespace sojourn::cli
