#include "planning/trials/forecast.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace mobiq {
namespace {

/// The 32 blocks are paired up five times, into blocks of 1/16, 1/8 and so on to all of the points.
constexpr std::size_t levels = 5;

/// The deviation, in bits, of the error that is measured for blocks of a half, a quarter and so on
/// of the points. Level k has 2^k differences, so its noise falls like 2^(-k/2). The last two are
/// raised, as a heuristic, since small blocks say less about a large n.
constexpr std::array<double, levels> level_noise{1.2, 0.75, 0.55, 0.6, 0.8};
/// The logarithm of a root mean square of few values is too low, on average by about so many bits.
/// For 2^k normal values it is 0.92, 0.42, 0.19, 0.09 and 0.05; the levels pool theirs, so need
/// less.
constexpr std::array<double, levels> level_bias{0.75, 0.3, 0.12, 0.05, 0.02};

}  // namespace

Forecast forecast(const std::vector<Tally>& blocks, std::size_t output, bool normalise,
                  std::uint64_t points, std::uint64_t target_points, RatePrior prior) {
  Forecast result;
  std::vector<long double> sums, divisors;
  for (const Tally& block : blocks) {
    sums.push_back(block.outputs[output].sum.value());
    divisors.push_back(normalise ? block.weights.sum.value()
                                 : static_cast<long double>(points) / blocks.size());
    result.magnitude += block.outputs[output].magnitude.value() / points;
  }
  const auto estimate = [&](std::size_t k) { return divisors[k] > 0 ? sums[k] / divisors[k] : 0; };
  std::array<long double, levels> details{};
  for (std::size_t level = levels; level-- > 0;) {
    const std::size_t pairs = std::size_t{1} << level;
    for (std::size_t k = 0; k < pairs; ++k) {
      const long double half_gap = (estimate(2 * k) - estimate(2 * k + 1)) / 2;
      details[level] += half_gap * half_gap / pairs;
      sums[k] = sums[2 * k] + sums[2 * k + 1];
      divisors[k] = divisors[2 * k] + divisors[2 * k + 1];
    }
  }
  result.estimate = estimate(0);
  result.rounding = 0x1p-51L * result.magnitude;
  if (result.magnitude == 0) return result;

  std::array<double, levels> heights{};
  long double squared_error = result.rounding * result.rounding / 16;
  for (std::size_t level = 0; level < levels; ++level) {
    squared_error += details[level];
    heights[level] = static_cast<double>(std::log2(std::sqrt(squared_error) / result.magnitude)) +
                     level_bias[level];
  }
  for (std::size_t level = levels - 1; level > 0; --level) {
    heights[level - 1] = std::max(heights[level - 1], heights[level] - prior.steepest);
  }

  // A line through log2(error) against the halvings from the target, with a prior on its slope.
  const double first =
      std::log2(2 * static_cast<double>(target_points) / static_cast<double>(points));
  const double stiffness = 1 / (prior.deviation * prior.deviation);
  double n = 0, sx = 0, sy = 0, sxx = stiffness, sxy = stiffness * prior.mean;
  for (std::size_t level = 0; level < levels; ++level) {
    const double x = first + static_cast<double>(level), y = heights[level];
    const double weight = 1 / (level_noise[level] * level_noise[level]);
    n += weight, sx += weight * x, sy += weight * y, sxx += weight * x * x, sxy += weight * x * y;
  }
  const double determinant = n * sxx - sx * sx;
  result.rate = std::max((n * sxy - sx * sy) / determinant, 0.5);
  result.doubt = std::sqrt(sxx / determinant);
  const double bits = (sy - result.rate * sx) / n;
  result.error =
      std::max(result.magnitude * std::exp2(static_cast<long double>(bits)), result.rounding);
  return result;
}

}  // namespace mobiq
