#include "sums/ledger.hpp"

#include <algorithm>

#include "support/checks.hpp"

namespace mobiq {
namespace {

using Ranges = std::map<std::uint64_t, std::uint64_t>;

/// The runs of `wanted` in `marks`, in which a mark stands for ten indices from 100 on.
Ranges runs_of(const std::array<bool, 5>& marks, bool wanted) {
  Ranges runs;
  for (std::size_t k = 0; k < marks.size(); ++k) {
    if (marks[k] != wanted) continue;
    if (k == 0 || marks[k - 1] != wanted) runs[100 + 10 * k] = 0;
    runs.rbegin()->second = 110 + 10 * k;
  }
  return runs;
}

TEST(Ledger, RangesJoinInEveryOrderOfArrival) {
  const Segment segment{0, 0, 100, 150};
  Tally part;
  part.model_calls = 10;
  std::array<std::size_t, 5> order{0, 1, 2, 3, 4};
  do {
    Ledger ledger;
    std::array<bool, 5> marks{};
    for (const std::size_t k : order) {
      ASSERT_FALSE(is_complete(ledger, segment));
      Entry& entry = ledger[segment];
      entry.add(100 + 10 * k, 110 + 10 * k, part);
      marks[k] = true;
      ASSERT_EQ(entry.done, runs_of(marks, true));
      ASSERT_EQ(entry.missing(segment), runs_of(marks, false));
      ASSERT_EQ(entry.points(), entry.tally.model_calls);
    }
    ASSERT_TRUE(is_complete(ledger, segment));
  } while (std::ranges::next_permutation(order).found);
}

TEST(Ledger, TalliesRoundTripAsWordsAndShortOnesAreRefused) {
  Tally tally{7, {}, std::vector<TermSums>(2), {3, -0.5}};
  tally.weights.largest = 2;
  tally.outputs[1].sum = {{-(__int128_t{1} << 100), 5, -1}, -3};
  std::vector<std::uint64_t> words{99};
  append_words(tally, words);
  std::size_t position = 1;
  const Tally read = read_tally(words, position);
  EXPECT_EQ(position, words.size());
  EXPECT_EQ(std::tie(read.model_calls, read.weights, read.outputs, read.values),
            std::tie(tally.model_calls, tally.weights, tally.outputs, tally.values));
  words.pop_back();
  position = 1;
  EXPECT_TRUE(test::throws_with([&] { read_tally(words, position); }, "end early"));
}

}  // namespace
}  // namespace mobiq
