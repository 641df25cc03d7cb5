#include "solver/statespace/graph_cache.h"

#include <gmock/gmock.h>

#include "tests/support/models.h"

namespace sojourn::test {
namespace {

TEST(GraphCache, ReusesTheGraphOnlyIfNothingButTimingChanged) {
  const Model model = model_of(
      "CONST rate 1; CONST twice 2 * rate; CONST delay 1; CONST K 3; CONST weight 1; CONST slope "
      "1; CONST seen 1;"
      "FUNCTION room() Q < K; PLACE Q 0; PLACE V 0; PLACE Other 1;"
      "EXP In twice * (1 + Q) GUARD room(); IMM Keep weight; IMM Drop 1; DET Out delay; DET Vary 1 "
      "+ slope * Q;"
      "EXP Seen seen; EXP Never 1 GUARD Seen > 2; ARC In -> V -> Keep -> Q -> Out; ARC V -> Drop; "
      "ARC Other -> Vary -> Other;");
  const std::vector<std::pair<Setting, bool>> changes{
      {{"rate", 5}, true},    {{"delay", 0.3}, true}, {{"K", 4}, false},
      {{"weight", 2}, false}, {{"slope", 2}, false},  {{"seen", 3}, false},
      {{"rate", 0}, false},   {{"rate", 2}, false},   {{"twice", 7}, true}};
  GraphCache cache;
  Settings set;
  auto last = cache.graph(*compile_system(model), {}, {});
  const double first_rate = last->labels[0].rate;
  const auto first = last;
  for (const auto& [change, is_reused] : changes) {
    SCOPED_TRACE(change.name);
    set.push_back(change);
    const auto system = compile_system(model, set);
    const auto cached = cache.graph(*system, {}, {});
    const TangibleGraph fresh = explore(*system);
    EXPECT_EQ(cached->states == last->states, is_reused);
    EXPECT_EQ(cached->first_arc, fresh.first_arc);
    EXPECT_EQ(cached->labels, fresh.labels);
    EXPECT_EQ(cached->clock_changes, fresh.clock_changes);
    last = cached;
  }
  EXPECT_EQ(first->labels[0].rate, first_rate);
}

}  // namespace
}  // namespace sojourn::test
