// The real coordinator with simulated ranks: many_ranks RANKS LOG2_POINTS PER_MESSAGE PER_BYTE.
// It prints the seconds, the share of them that the ranks computed, and rank 0's traffic.
#include <cstdio>

#include "parallel/simulated_ranks.hpp"

int main(int count, char** words) try {
  using namespace mobiq;
  if (count != 5) return 2;
  const int ranks = std::stoi(words[1]);
  test::SimulatedRanks team(ranks, std::stod(words[3]), std::stod(words[4]));
  const Stopwatch clock;
  const Traffic traffic = test::traffic_of_doubling(team, std::uint64_t{1} << std::stoi(words[2]));
  std::printf("%g %g %g %g\n", clock.seconds(), traffic.busy_seconds / ranks / clock.seconds(),
              static_cast<double>(traffic.messages), static_cast<double>(traffic.bytes));
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
