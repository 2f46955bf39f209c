#include "distributions/by_values/support.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <numeric>

#include "distributions/double_ranks.hpp"

namespace mobiq {
namespace {

/// Smaller numbers are denormal, or soon become so in a formula.
constexpr double nearly_denormal = 1e-300;
/// A drop to 0 from less than this share of the peak is taken for an overflow or underflow within
/// the formula: exp(x) / (1 + exp(x))^2 drops from cancelled_share4.
constexpr double least_step = 1e-100;
/// Only a power of the distance from an end grows by this factor from one double to the next.
constexpr double power_growth = 1.5;
/// A weight that changes by less than this share from one double to the next is level.
constexpr double level_change = 1e-3;
/// A share below this, which is a few rounding errors, may be all that a cancellation has left.
constexpr double cancelled_share = 1e-15;

struct Crossing {
  double inside, outside;
};

/// Narrows `crossing` to neighbouring doubles, of which only the inside one has a value that
/// `holds`.
template <class Predicate>
Crossing bisect(const DensityValues& values, Crossing crossing, const Predicate& holds) {
  while (true) {
    const double middle =
        of_rank(std::midpoint(rank_of(crossing.inside), rank_of(crossing.outside)));
    if (middle == crossing.inside) return crossing;
    (holds(weight_at(values, middle)) ? crossing.inside : crossing.outside) = middle;
  }
}

/// The last sample on `side` whose value is finite and above `level`. There must be one.
std::size_t outermost_above(const WeightSamples& samples, double level, int side) {
  std::size_t i = side < 0 ? 0 : samples.x.size() - 1;
  while (!(std::isfinite(samples.rho[i]) && samples.rho[i] > level)) i -= side;
  return i;
}

/// The number with the fewest digits from `near` to `far`.
double roundest_between(double near, double far) {
  if (std::min(near, far) <= 0 && std::max(near, far) >= 0) return 0;
  for (int decimals = 0; decimals < 16; ++decimals) {
    std::array<char, 32> text{};
    double rounded = std::midpoint(near, far);
    const auto written = std::to_chars(text.data(), text.data() + text.size(), rounded,
                                       std::chars_format::scientific, decimals);
    std::from_chars(text.data(), written.ptr, rounded);
    if (rounded >= std::min(near, far) && rounded <= std::max(near, far)) return rounded;
  }
  return near;
}

/// The end of a weight that falls smoothly from `peak` to `last`, and is 0 from `outside` on. The
/// places at which log(peak / ρ) doubles close in on an end, but keep their distance in a tail.
double end_behind_underflow(const DensityValues& values, const WeightSamples& samples, double peak,
                            double last, double outside, int side) {
  // Even the tail of exp(-exp(x)) has a ratio of 1.
  constexpr double greatest_gap_ratio = 0.9;
  const double depth = std::log(peak) - std::log(std::max(last, nearly_denormal));
  if (!(depth > 1)) return side * HUGE_VAL;
  std::array<double, 3> places{};
  for (std::size_t k = 0; k < places.size(); ++k) {
    const double level = std::exp(std::log(peak) - depth * 0.2 * (1 << k));
    const double start = samples.x[outermost_above(samples, level, side)];
    places[k] = bisect(values, {start, outside}, [&](double rho) { return rho > level; }).inside;
  }
  const double gap = places[2] - places[1], ratio = gap / (places[1] - places[0]);
  if (!(ratio < greatest_gap_ratio)) return side * HUGE_VAL;
  // Twice as far as the gaps would lead if they went on shrinking by that ratio.
  const double far = places[2] + 2 * gap * ratio / (1 - ratio);
  return (far - outside) * side > 0 ? roundest_between(outside, far) : outside;
}

/// What a step at `x` is measured against. A weight of infinite mass may grow without bound.
double height_around(const WeightSamples& samples, const Survey& survey, double x) {
  const double reach = survey.integrable ? HUGE_VAL : std::max(16 * std::abs(x), 1.0);
  double height = 0;
  for (std::size_t i = 0; i < samples.x.size(); ++i) {
    if (std::abs(samples.x[i]) <= reach && std::isfinite(samples.rho[i])) {
      height = std::max(height, samples.rho[i]);
    }
  }
  return height;
}

}  // namespace

double rounder_of(double x, double candidate) {
  const auto length = [](double number) {
    std::array<char, 32> text{};
    return std::to_chars(text.data(), text.data() + text.size(), number).ptr - text.data();
  };
  return length(candidate) < length(x) ? candidate : x;
}

double find_support_end(const DensityValues& values, const WeightSamples& samples,
                        const Survey& survey, int side) {
  const std::size_t outermost = outermost_above(samples, 0, side);
  if (outermost == (side < 0 ? 0 : samples.x.size() - 1)) return side * HUGE_VAL;
  // Before a 0, a value that is not finite is a pole's. Otherwise the formula has broken down.
  const bool reaches_zero = samples.rho[outermost + side] == 0;
  const auto [inside, outside] =
      bisect(values, {samples.x[outermost], samples.x[outermost + side]},
             [&](double rho) { return rho != 0 && (reaches_zero || std::isfinite(rho)); });
  if (std::abs(inside) < nearly_denormal) return 0;

  const double last = weight_at(values, inside);
  const double growth = weight_at(values, std::nextafter(inside, -side * HUGE_VAL)) / last;
  const double peak = height_around(samples, survey, inside);
  if (reaches_zero && last > nearly_denormal && growth > power_growth && std::isfinite(growth)) {
    return outside;
  }
  if (!std::isfinite(last)) return inside;
  // A formula such as log(1 - x) cancels to 0 just short of its end at 0.
  const bool has_cancelled =
      std::abs(inside) < cancelled_share * std::abs(survey.median) && last < cancelled_share * peak;
  if (has_cancelled && inside * side < 0) return 0;
  if (reaches_zero && std::isnormal(last) && last > least_step * peak) {
    // The steps x > 3 and x >= 3 both end at 3.
    return std::abs(growth - 1) < level_change ? rounder_of(outside, inside) : outside;
  }
  return end_behind_underflow(values, samples, peak, last, outside, side);
}

}  // namespace mobiq
