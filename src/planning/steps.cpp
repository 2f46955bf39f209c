#include "planning/steps.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace mobiq {

std::vector<double> unexplained_steps(std::span<const double> values) {
  // Higher differences than this hold only rounding.
  constexpr std::size_t highest_order = 16;
  if (values.empty()) return {};
  std::vector<double> steps(values.size() - 1, HUGE_VAL);
  std::vector<long double> differences(values.begin(), values.end());
  for (std::size_t order = 1; order <= highest_order && differences.size() > 1; ++order) {
    for (std::size_t i = 0; i + 1 < differences.size(); ++i)
      differences[i] = differences[i + 1] - differences[i];
    differences.pop_back();
    // Few orders are tried, since each has a small chance to explain a jump by accident.
    if (!std::has_single_bit(order)) continue;
    // A difference is what a polynomial through all but its first or last value misses that one by.
    for (std::size_t i = 0; i < differences.size(); ++i) {
      const auto miss = static_cast<double>(std::abs(differences[i]));
      for (const std::size_t gap : {i, i + order - 1}) steps[gap] = std::min(steps[gap], miss);
    }
  }
  return steps;
}

std::size_t sharper_end(std::span<const double> values, std::size_t gap) {
  const auto bend = [&](std::size_t i) {
    if (i == 0 || i + 1 == values.size()) return HUGE_VAL;
    return std::abs(values[i - 1] - 2 * values[i] + values[i + 1]);
  };
  return bend(gap) >= bend(gap + 1) ? gap : gap + 1;
}

double flank_slope(std::span<const double> values, std::size_t peak) {
  const std::size_t before = peak - flank_distance, after = peak + flank_distance;
  return std::abs(values[before + 1] - values[before]) +
         std::abs(values[after - 1] - values[after]);
}

}  // namespace mobiq
