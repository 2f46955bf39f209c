// From the errors of all candidates to one of them, the same on every machine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/random.hpp"

namespace mobiq::construct {

/// Scores within this much of the best, relative to it, are a tie.
inline constexpr double tie_width = 0x1p-24;

/// The tied candidate of lowest rank wins. Taking the smallest instead would give 3, 5, 7, ...
/// where the weights leave many tied.
inline std::uint64_t tie_rank(std::size_t component, std::uint64_t candidate) {
  return RandomKey(component)[candidate].bits();
}

/// What each candidate would add to the criterion of the rule at one number of points.
struct Level {
  std::span<double> increase;  ///< of candidate i at i modulo the size
  double common;               ///< a further increase, the same for all
  double noise;                ///< increases below this are rounding
  double uncertainty;          ///< how far they may be from the values that define the choice
};

/// The candidate that `choose` picked.
struct Choice {
  std::size_t candidate = 0;
  bool certain = false;  ///< whether no error within the levels' uncertainty could change it
};

/// The best candidate for the component after those `used`. A candidate's score is the sum over the
/// levels of its increase over the least there. Only the first `eligible` take part. Overwrites the
/// increases.
Choice choose(std::span<const Level> levels, const std::vector<std::size_t>& used,
              std::size_t eligible);

}  // namespace mobiq::construct
