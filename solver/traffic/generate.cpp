#include "solver/traffic/generate.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <queue>

#include "solver/expression/diagnostic.h"
#include "solver/statespace/sampling.h"

namespace sojourn::traffic {
namespace {

/// Reports progress now and then, however many steps a packet takes.
class Pace {
 public:
  Pace(const Trace& trace, std::size_t packets, const Control& control)
      : trace_(trace), packets_(static_cast<double>(packets)), control_(control) {}

  void step() {
    constexpr double kMostStepsEach = 1e5;
    if (++steps_ % 65536 != 0) return;
    const auto done = static_cast<double>(trace_.gaps.size());
    control_.report({"Generating", done / packets_});
    if (static_cast<double>(steps_) > kMostStepsEach * (done + 1000))
      throw LimitError("the source changes its state over 100000 times for each packet");
  }

 private:
  const Trace& trace_;
  double packets_;
  const Control& control_;
  std::size_t steps_ = 0;
};

struct OnOffSource {
  double next_packet = 0;
  double on_until = 0;
  auto operator<=>(const OnOffSource&) const = default;
};

/// A period, chosen in proportion to its length, is under way; so is the wait for the next packet.
OnOffSource start_anywhere(const OnOffSources& sources, Random& random) {
  constexpr int kPeriods = 2000;
  double total = 0;
  double chosen = 0;
  bool is_on = false;
  for (int i = 0; i < kPeriods; ++i) {
    const double period = random.delay(i % 2 == 0 ? sources.on : sources.off);
    total += period;
    if (random.uniform() * total >= period) continue;
    chosen = period;
    is_on = i % 2 == 0;
  }
  const double left = chosen * random.uniform();
  const double wait = random.uniform() / sources.rate;
  return is_on ? OnOffSource{wait, left}
               : OnOffSource{left + wait, left + random.delay(sources.on)};
}

}  // namespace

Trace generate(const Source& source, std::size_t packets, std::uint64_t seed,
               const Control& control) {
  const Bmap& bmap = source.bmap;
  const std::size_t n = bmap.states();
  Random random({seed, 0});
  Trace trace;
  trace.gaps.reserve(packets);
  Pace pace(trace, packets, control);
  std::size_t state = random.pick(n, 1, [&](std::size_t i) { return bmap.initial[i]; });
  while (trace.gaps.size() < packets) {
    double gap = 0;
    std::size_t matrix = 0;
    for (; matrix == 0; pace.step()) {
      if (source.gap) {
        gap = random.delay(*source.gap);
        matrix = 1;
        continue;
      }
      const double rate = -bmap.at(0, state, state);
      gap += random.exponential() / rate;
      const std::size_t step = random.pick(bmap.d.size() * n, rate, [&](std::size_t k) {
        return k == state ? 0 : bmap.at(k / n, state, k % n);
      });
      matrix = step / n;
      state = step % n;
    }
    trace.gaps.push_back(gap);
    if (source.has_lengths) trace.lengths.push_back(bmap.sizes[matrix - 1]);
  }
  return trace;
}

Trace generate(const OnOffSources& sources, std::size_t packets, std::uint64_t seed,
               const Control& control) {
  for (const Distribution* period : {&sources.on, &sources.off}) {
    if (const std::string fault = period->fault(); !fault.empty()) throw UsageError(fault);
  }
  if (sources.count < 1 || sources.count > OnOffSources::kMost)
    throw UsageError(fmt::format("there must be from 1 to {} sources", OnOffSources::kMost));
  if (!(sources.rate > 1e-100 && sources.rate < 1e100 && sources.length.value_or(1) > 0))
    throw UsageError("a source's rate and its packets' length must be positive");
  Random random({seed, 0});
  Trace trace;
  trace.gaps.reserve(packets);
  Pace pace(trace, packets, control);
  std::priority_queue<OnOffSource, std::vector<OnOffSource>, std::greater<>> waiting;
  // The wait for the next packet pauses while the source is off, so that its rate is exact.
  const auto schedule = [&](OnOffSource source) {
    for (pace.step(); source.next_packet > source.on_until; pace.step()) {
      const double off = random.delay(sources.off);
      source.next_packet += off;
      source.on_until += off + random.delay(sources.on);
    }
    waiting.push(source);
  };
  for (std::size_t i = 0; i < sources.count; ++i) {
    control.poll();
    schedule(start_anywhere(sources, random));
  }
  for (double now = 0; trace.gaps.size() < packets;) {
    OnOffSource source = waiting.top();
    waiting.pop();
    trace.gaps.push_back(source.next_packet - now);
    now = source.next_packet;
    source.next_packet += 1 / sources.rate;
    schedule(source);
  }
  if (sources.length) trace.lengths.assign(packets, *sources.length);
  return trace;
}

void spell_trace(const Trace& trace, const std::function<void(std::string_view)>& write) {
  constexpr std::size_t kPiece = 1 << 20;
  std::string text = trace.lengths.empty() ? "# gap (s)\n" : "# gap (s)\tlength (bytes)\n";
  const auto add = [&](double value, char end) {
    std::array<char, 32> digits{};
    text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
    text += end;
  };
  for (std::size_t i = 0; i < trace.gaps.size(); ++i) {
    add(trace.gaps[i], trace.lengths.empty() ? '\n' : '\t');
    if (!trace.lengths.empty()) add(trace.lengths[i], '\n');
    if (text.size() < kPiece) continue;
    write(text);
    text.clear();
  }
  write(text);
}

}  // namespace sojourn::traffic
