#include <gtest/gtest.h>

#include "tests/examples/agreement.h"
#include "tests/examples/running.h"

namespace sojourn::examples {
namespace {

TEST(KanbanExample, HasThePublishedNumbersOfStates) {
  // From PRISM's case study of the model.
  EXPECT_EQ(solve("kanban", {"--set", "N=1"}).states, 160U);
  EXPECT_EQ(solve("kanban", {"--set", "N=2"}).states, 4'600U);
  EXPECT_EQ(solve("kanban").states, 58'400U);
}

TEST(KanbanExample, AgreesWithPrismAndGreatSpn) {
  const Solution line = solve("kanban", {"--tolerance", "1e-8"});
  constexpr double kKnownTo = 1e-8;
  expect_agreement(line, "First", 2.722114437592, kKnownTo);
  expect_agreement(line, "Middle", 1.943482204297, kKnownTo);
  expect_agreement(line, "Last", 1.152459878491, kKnownTo);
  expect_agreement(line, "Throughput", 0.23307116601, kKnownTo);
}

}  // namespace
}  // namespace sojourn::examples
