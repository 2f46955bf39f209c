#include "sums/sample_log.hpp"

#include <gtest/gtest.h>

namespace mobiq {
namespace {

TEST(SampleLog, ItsOrderIsNotThatOfArrival) {
  SampleLog log{1, 1};
  log.add(SampleRole::chosen, {9, 0, 0, 1}, std::vector<double>{0, 0, 1, 0.3, 30});
  log.add(SampleRole::random, {0, 0, 0, 2},
          std::vector<double>{1, 0, 2, 0.2, 20, 0, 0, 1, 0.1, 10});
  const Samples table = log.table({"f", "variance(f)"});
  EXPECT_EQ(table.outputs, std::vector<std::string>{"f"});
  EXPECT_EQ(table.nodes, (std::vector{0.1, 0.2, 0.3}));
  EXPECT_EQ(table.values, (std::vector<double>{10, 20, 30}));
  EXPECT_EQ(table.weights, (std::vector<double>{1, 2, 0}));
}

TEST(KeptValues, AnEntryHasAllOfThemOrNone) {
  Tally with, without;
  with.model_calls = without.model_calls = 1;
  with.values = {0, 0.5};
  Entry entry;
  entry.add(0, 1, with);
  EXPECT_EQ(entry.tally.values, with.values);
  entry.add(1, 2, without);
  entry.add(2, 3, with);
  EXPECT_TRUE(entry.tally.values.empty());
}

}  // namespace
}  // namespace mobiq
