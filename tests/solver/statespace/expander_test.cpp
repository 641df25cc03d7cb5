#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numeric>
#include <random>

#include "solver/statespace/explorer.h"
#include "solver/statespace/parallel.h"
#include "tests/support/models.h"

namespace sojourn::test {
namespace {

/// A system that hides its shape, so that the explorer must ask it about every state.
class Shapeless final : public System {
 public:
  explicit Shapeless(const System& inner)
      : System(Scope(inner.scope().model(), {}, {}), inner.slot_names()), inner_(inner) {
    for (const TimedEvent& event : inner.events()) add_event(event);
  }
  void start(const Settings& changes, Outcomes& out) const override { inner_.start(changes, out); }
  bool enabled(StateView state, std::vector<Enabling>& out) const override {
    return inner_.enabled(state, out);
  }
  [[nodiscard]] int clocks(StateView state, EventId event) const override {
    return inner_.clocks(state, event);
  }
  void fire(StateView state, EventId event, Outcomes& out) const override {
    inner_.fire(state, event, out);
  }
  [[nodiscard]] std::string describe(StateView state) const override {
    return inner_.describe(state);
  }

 private:
  const System& inner_;
};

/// Tokens move among places, by immediate transitions only forwards. Idle places spread the state
/// over several words.
std::string random_moves(unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](unsigned bound) { return static_cast<unsigned>(random() % bound); };
  const unsigned places = 7 + below(5);
  std::string text;
  for (unsigned i = 0; i < places; ++i) {
    text += fmt::format("PLACE P{0} {1}; EXP Ring{0} 1; ARC P{0} -> Ring{0} -> P{2};", i,
                        i == 0 ? 5 : 0, (i + 1) % places);
    for (unsigned idle = 0; idle < seed % 3 * 8; ++idle)
      text += fmt::format("PLACE Idle{}_{} 0;", i, idle);
  }
  for (unsigned i = 0; i < 7; ++i) {
    const unsigned from = below(places - 1);
    const unsigned to = from + 1 + below(places - 1 - from);
    const char* kind = std::array{"EXP", "DET", "IMM"}[below(3)];
    const unsigned read = below(places);
    const unsigned times = 1 + below(2);
    text += fmt::format("{} T{} 1 + P{}", kind, i, read);
    if (below(2) == 0) text += fmt::format(" GUARD P{} < 2", below(places));
    if (below(3) == 0) text += kind[0] == 'I' ? " PRIORITY 2" : " SERVERS 2";
    text += fmt::format("; ARC P{} -> T{} -> P{} TIMES {};", from, i, to,
                        below(8) == 0 ? fmt::format("MAX(1, P{})", from) : std::to_string(times));
    if (below(3) == 0) text += fmt::format("ARC P{} -o T{};", below(places), i);
  }
  return text;
}

void expect_same_graph(const TangibleGraph& a, const TangibleGraph& b) {
  ASSERT_EQ(a.first_arc, b.first_arc);
  EXPECT_EQ(a.labels, b.labels);
  EXPECT_EQ(a.clock_changes, b.clock_changes);
  EXPECT_EQ(a.immediate_counts, b.immediate_counts);
  EXPECT_EQ(a.concurrent_events, b.concurrent_events);
  std::size_t differences = 0;
  for (std::size_t id = 0; id < a.size(); ++id)
    differences += a.states->state(id) != b.states->state(id) ? 1 : 0;
  for (std::size_t arc = 0; arc < a.arcs.size(); ++arc)
    differences +=
        a.arcs[arc].target != b.arcs[arc].target || a.arcs[arc].label != b.arcs[arc].label ? 1 : 0;
  EXPECT_EQ(differences, 0);
}

TEST(Expander, RemembersOnlyWhatTheSystemWouldSay) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    const std::string text = random_moves(seed);
    SCOPED_TRACE(text);
    const Model model = model_of(text);
    const auto net = compile_system(model);
    expect_same_graph(explore(*net), explore(Shapeless(*net), {kDefaultMaxStates, {}, 1}));
  }
}

TEST(Expander, ThreadsNumberTheStatesAsOneWould) {
  const Model model = reference_model("kanban");
  const auto net = compile_system(model);
  const TangibleGraph shared = explore(*net);
  EXPECT_EQ(shared.size(), 58400);
  expect_same_graph(shared, explore(Shapeless(*net), {kDefaultMaxStates, {}, 1}));
}

TEST(Expander, WidensForEverySuccessorOfAState) {
  std::string text =
      "PLACE Start 1; PLACE A 0; PLACE B 0; EXP ToA 1; EXP ToB 1; ARC Start -> ToA; ARC Start -> "
      "ToB;"
      "ARC ToA -> A TIMES 1000000; ARC ToB -> B TIMES 1000000;";
  for (int idle = 0; idle < 40; ++idle) text += fmt::format("PLACE Idle{} 0;", idle);
  const Model model = model_of(text);
  const TangibleGraph graph = explore(*compile_system(model));
  ASSERT_EQ(graph.size(), 3);
  EXPECT_EQ(graph.states->value(1, 1), 1'000'000);
  EXPECT_EQ(graph.states->value(2, 2), 1'000'000);
}

TEST(ArcList, KeepsItsArcsAsTheyWiden) {
  ArcList arcs;
  for (std::uint32_t i = 0; i < 70'000; ++i) {
    arcs.push_back({i * 3, i / 2});
    if (i == 20'000) {
      EXPECT_EQ(arcs.bytes(), 4 * arcs.size());
    }
  }
  EXPECT_EQ(arcs.bytes(), 8 * arcs.size());
  std::uint32_t same = 0;
  for (std::uint32_t i = 0; i < arcs.size(); ++i)
    same += arcs[i].target == i * 3 && arcs[i].label == i / 2 ? 1 : 0;
  EXPECT_EQ(same, 70'000);
}

TEST(BigArray, KeepsItsNumbersAndAddsZerosAsItGrows) {
  BigArray<std::uint64_t> numbers;
  for (std::uint64_t i = 0; i < 1'000'000; ++i) numbers.push_back(i);
  numbers.grow(3'000'000);
  EXPECT_EQ(std::accumulate(numbers.begin(), numbers.end(), std::uint64_t{0}), 499'999'500'000);
}

TEST(InParallel, ThrowsWhatTheFirstFailingPartThrew) {
  const auto work = [](std::size_t part) {
    if (part >= 5) throw LimitError(std::to_string(part));
  };
  EXPECT_THAT([&] { in_parallel(64, work); },
              testing::ThrowsMessage<LimitError>(testing::StrEq("5")));
}

}  // namespace
}  // namespace sojourn::test
