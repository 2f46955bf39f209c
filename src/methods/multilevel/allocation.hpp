// Where further points buy most, after Giles and Waterhouse (Multilevel quasi-Monte Carlo path
// simulation, 2009): double the level with the most variance for its cost.
#pragma once

#include <cstddef>
#include <vector>

namespace mobiq {

/// What `allocate` knows of one level.
struct LevelState {
  /// The cost of the next doubling.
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

/// The doublings that should bring each output's variance within `allowed`. If the levels with no
/// doublings left exceed that by themselves, the goal is twice their variance.
Allocation allocate(std::vector<LevelState> levels, const std::vector<long double>& allowed);

}  // namespace mobiq
