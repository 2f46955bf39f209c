#include "methods/budget.hpp"

#include <gtest/gtest.h>

#include "support/small_runs.hpp"

namespace mobiq {
namespace {

Problem with_budget(std::uint64_t budget) {
  Job job = test::cube_job(1, 0);
  job.budget = budget;
  return make_problem(job, point_model([](std::span<const double> x) { return x[0]; }));
}

TEST(Budget, ReplicatesUseNearlyAllThatThePilotLeaves) {
  for (std::uint64_t budget = min_budget; budget < 1'000'000; budget += budget / 7) {
    const std::uint64_t pilot = budget / 5;
    const Problem sized = sized_for_run(with_budget(budget), pilot, {});
    EXPECT_LE(pilot + sized.points * sized.replicates, budget);
    EXPECT_GE(pilot + sized.points * sized.replicates, budget - budget / 16);
    EXPECT_GE(sized.replicates, 8U);
  }
}

TEST(Budget, ALargerOneKeepsEveryStoredRange) {
  const Problem first = sized_for_run(with_budget(1000), 0, {});
  Ledger ledger;
  ledger[{0, first.replicates - 1, 0, first.points}];
  for (const std::uint64_t budget : {1000, 1001, 1030, 1100, 2100, 50'000}) {
    const Problem later = sized_for_run(with_budget(budget), 0, ledger);
    EXPECT_GE(later.points, first.points);
    EXPECT_GE(later.replicates, first.replicates);
    EXPECT_LE(later.points * later.replicates, budget);
  }
}

}  // namespace
}  // namespace mobiq
