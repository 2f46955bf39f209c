#include "approximation/accuracy.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "distributions/density.hpp"

namespace mobiq {
namespace {

/// Estimates the interpolation error on each arc. That error consists of the frequencies past n /
/// 2, which are unknown, so the highest quarter of the known ones stands in for them. It has about
/// the same shape along the circle. At a jump, where coefficients decay slowest, it has only a
/// fraction of the size, which the factor `caution` makes up for.
std::vector<double> errors_on_arcs(const std::vector<Coefficients>& coefficients, std::size_t n,
                                   double largest) {
  constexpr double caution = 8, rounding = 0x1p-49;
  const std::size_t band = std::min(std::max<std::size_t>(n / 8, 3), n / 2);
  const std::size_t arcs = std::clamp<std::size_t>(n / 4, 1, 256);
  std::vector<double> errors(arcs, rounding * largest);
  for (const Coefficients& part : coefficients) {
    const std::vector<double> high = high_frequencies(part, n, n / 2 - band);
    std::vector<double> peaks(arcs);
    for (std::size_t j = 0; j < n; ++j)
      peaks[j * arcs / n] = std::max(peaks[j * arcs / n], std::abs(high[j]));
    for (std::size_t a = 0; a < arcs; ++a)
      errors[a] +=
          caution * std::max({peaks[(a + arcs - 1) % arcs], peaks[a], peaks[(a + 1) % arcs]});
  }
  return errors;
}

std::optional<std::array<double, 2>> range_with_digits(const CircleMap& map,
                                                       const CircleSamples& samples,
                                                       const Accuracy& accuracy) {
  const std::size_t n = samples.roots.size();
  const auto has_digit = [&](std::size_t j) {
    const double root = samples.roots[j];
    const double offset = static_cast<double>(j) / static_cast<double>(n) - 0.5;
    return root > 0 &&
           accuracy.leaves_a_digit(accuracy.error_at(offset, root), samples.modulus(j) / root);
  };
  std::size_t low = 1, high = n - 1;
  while (low < n && !has_digit(low)) ++low;
  if (low == n) return std::nullopt;
  while (!has_digit(high)) --high;
  return std::array{map.node(low), map.node(high)};
}

/// Whether g is still far from 0 where the weight is cut off, or has a pole at infinity.
bool fails_to_decay(const CircleMap& map, const CircleSamples& samples, double largest) {
  const std::size_t n = samples.roots.size();
  const auto fails_at = [&](std::size_t last, std::size_t before) {
    const double size = samples.modulus(last);
    if (samples.roots[last] < std::sqrt(map.least_root())) return size > largest / 100;
    // With few nodes, the last may still be in the bulk of g.
    return n >= 256 && (last == 1 || last == n - 1) && size == largest &&
           size > 1.2 * samples.modulus(before);
  };
  std::size_t low = 1, high = n - 1;
  while (low < high && samples.roots[low] == 0) ++low;
  while (low < high && samples.roots[high] == 0) --high;
  return low < high && (fails_at(low, low + 1) || fails_at(high, high - 1));
}

}  // namespace

double Accuracy::error_at(double offset, double root) const {
  if (root == 0) return HUGE_VAL;
  const auto arc =
      static_cast<std::size_t>((offset + 0.5) * static_cast<double>(arc_errors.size()));
  return arc_errors[std::min(arc, arc_errors.size() - 1)] / root;
}

bool Accuracy::leaves_a_digit(double error, double size) const {
  return error <= std::max(size, typical_size) / 10;
}

Accuracy assess_accuracy(const CircleMap& map, const CircleSamples& samples,
                         const std::vector<Coefficients>& coefficients) {
  const std::size_t n = samples.roots.size();
  double largest = 0;
  long double weights = 0, magnitude = 0;
  for (std::size_t j = 0; j < n; ++j) {
    largest = std::max(largest, samples.modulus(j));
    if (samples.roots[j] == 0) continue;
    const long double rest = std::pow(samples.roots[j], map.options().exponent - 1);
    weights += rest * samples.roots[j];
    magnitude += rest * samples.modulus(j);
  }
  Accuracy accuracy;
  accuracy.arc_errors = errors_on_arcs(coefficients, n, largest);
  accuracy.typical_size = weights > 0 ? static_cast<double>(magnitude / weights) : 0;
  accuracy.range = range_with_digits(map, samples, accuracy);

  const auto mean_weight = static_cast<double>(weights / n);
  if (map.options().weight.density().integrable && !(std::abs(mean_weight - 1) < 0.1)) {
    accuracy.warnings.push_back(
        concat("the nodes do not resolve the weight: they give it ", rounded_text(mean_weight),
               " times its mass. Use more --points, or a --scale and --centre that match it"));
    // The samples then say nothing of the error where the weight is.
    std::fill(accuracy.arc_errors.begin(), accuracy.arc_errors.end(), HUGE_VAL);
    accuracy.range.reset();
  } else if (largest == 0) {
    accuracy.warnings.emplace_back(
        "f was 0 at every node. If it is a narrow peak, use more --points, or aim --centre and "
        "--scale at it");
  } else if (fails_to_decay(map, samples, largest)) {
    accuracy.warnings.emplace_back(
        "f grows about as fast as the p-th root of the weight decays, so its norm may be infinite. "
        "Use a smaller --exponent, or a weight that decays faster");
  }
  return accuracy;
}

}  // namespace mobiq
