#include "distributions/scores.hpp"

#include <algorithm>
#include <numbers>
#include <vector>

#include "distributions/family.hpp"
#include "distributions/laws/tabulated_law.hpp"
#include "mobiq/core/batch.hpp"

namespace mobiq {
namespace {

/// Calls `transform(cube, count, out)` on batches, with `to_cube(value)` for each of the values.
template <class ToCube, class Transform>
void through_the_cube(std::span<double> values, const ToCube& to_cube, const Transform& transform) {
  constexpr std::size_t batch = 256;
  std::array<std::uint64_t, batch> cube{};
  std::array<double, batch> out{};
  for (std::size_t first = 0; first < values.size(); first += batch) {
    const auto part = values.subspan(first, std::min(batch, values.size() - first));
    std::ranges::transform(part, cube.begin(), to_cube);
    transform(cube.data(), part.size(), out.data());
    std::copy_n(out.begin(), part.size(), part.begin());
  }
}

/// The point of the cube with the probability `tail`, at most a half, on one side of it.
std::uint64_t cube_at(double tail, bool upper) {
  const auto from_end =
      std::max<std::uint64_t>(static_cast<std::uint64_t>(std::ldexp(tail, 64)), 1);
  return upper ? -from_end : from_end;
}

}  // namespace

void from_normal_scores(const Density& density, std::span<double> values) {
  if (density.is_normal()) {
    for (double& value : values) value = density.location + density.scale * value;
  } else if (density.law) {
    density.law->table().look_up(values.data(), values.size(), values.data());
  } else {
    through_the_cube(
        values,
        [](double z) { return cube_at(std::erfc(std::abs(z) / std::numbers::sqrt2) / 2, z > 0); },
        [&](const std::uint64_t* cube, std::size_t count, double* x) {
          inverse_cdf(density, cube, count, x);
        });
  }
}

void from_germs(const Density& density, Germ germ, std::span<double> values) {
  if (germ == Germ::normal_score) from_normal_scores(density, values);
  if (germ != Germ::probability) return;
  through_the_cube(
      values, [](double u) { return cube_at(std::min(u, 1 - u), u > 0.5); },
      [&](const std::uint64_t* cube, std::size_t count, double* x) {
        inverse_cdf(density, cube, count, x);
      });
}

Moments moments_of(const Density& density) {
  // The trapezoidal rule in the score converges fast for every smooth law.
  constexpr double step = 1.0 / 64, reach_of_tables = 37, reach_by_values = 8.5;
  const auto half_count =
      static_cast<int>((density.law ? reach_of_tables : reach_by_values) / step);
  std::vector<double> x;
  for (int k = -half_count; k <= half_count; ++k) x.push_back(k * step);
  const std::vector<double> scores = x;
  from_normal_scores(density, x);
  // A moment does not exist, for all that can be seen, if its terms are still this large at the
  // ends.
  constexpr long double most_share_at_ends = 1e-6L;
  const auto moment = [&](long double centre, int power) {
    const auto term = [&](std::size_t i) {
      return std::pow(x[i] - centre, power) * std::exp(-scores[i] * scores[i] / 2.0L) * step /
             std::sqrt(2 * std::numbers::pi);
    };
    long double sum = 0, size = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      sum += term(i);
      size += std::abs(term(i));
    }
    const long double at_ends = std::abs(term(0)) + std::abs(term(x.size() - 1));
    const bool overflows = std::max(-x.front(), x.back()) >= innermost_nodes(0, HUGE_VAL)[1] / 2;
    return at_ends <= most_share_at_ends * size && !overflows ? sum : NAN;
  };
  const long double median = x[half_count], mean = median + moment(median, 1);
  const auto deviation = static_cast<double>(std::sqrt(moment(mean, 2)));
  // Rounding must not show as a mean of 1e-17.
  constexpr double rounding = 1e-12;
  return {std::abs(mean) < rounding * density.scale ? 0 : static_cast<double>(mean), deviation};
}

double probability_at_ends(const Density& density) {
  if (!density.law) return 0;
  const auto [least, most] = innermost_nodes(density.low.x, density.high.x);
  const Law& law = density.law->law();
  return static_cast<double>(law.beyond(least, false) + law.beyond(most, true));
}

}  // namespace mobiq
