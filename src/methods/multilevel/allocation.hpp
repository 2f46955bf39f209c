// Where further points buy most, after Giles and Waterhouse (Multilevel quasi-Monte Carlo path
// simulation, 2009): double the level with the most variance for its cost.
#pragma once

#include <cstddef>
#include <vector>

namespace mobiq {

struct LevelState {
  /// Of the next doubling.
  double cost = 0;
  std::size_t doublings_left = 0;
  /// The squared standard error of each output.
  std::vector<long double> variances;
};

struct Allocation {
  /// For each level.
  std::vector<std::size_t> doublings;
  double cost = 0;
};

/// The doublings that should bring each output's variance within `allowed`. Where levels that are
/// used up rule that out, the others stop once they add less than those.
Allocation allocate(std::vector<LevelState> levels, const std::vector<long double>& allowed);

}  // namespace mobiq
