#include "planning/irregularities/steps.hpp"

#include <algorithm>
#include <array>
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

bool has_lone_step(std::vector<double> steps) {
  constexpr double standing_out = 30;
  std::partial_sort(steps.begin(), steps.begin() + 3, steps.end(), std::greater());
  return steps[0] > standing_out * steps[2];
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

double pole_order(std::span<const Flanks> looks, double zoom) {
  // A background slows the growth of the height, but not that of the slope.
  constexpr double for_background = 0.1;
  if (looks.size() < 2) return 0;
  const Flanks &first = looks.front(), &before = looks[looks.size() - 2], &last = looks.back();
  const auto power = [&](double growth) { return std::log(growth) / std::log(zoom); };
  const std::array orders{power(last.slope / before.slope),
                          power(last.slope / first.slope) / static_cast<double>(looks.size() - 1),
                          power(last.height / before.height) + for_background};
  if (!std::ranges::all_of(orders, [](double order) { return std::isfinite(order); })) return 0;
  return std::max(std::ranges::min(orders), 0.0);
}

}  // namespace mobiq
