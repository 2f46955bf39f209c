#include "estimators/unseen_part.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace mobiq {
namespace {

/// An aim may see only the outer part of what the first sample has missed.
constexpr long double margin_for_inner_part = 1.5;

/// The samples look in different places, so the one that finds most of either sign counts.
class LargestShortfall {
 public:
  void measure(const WeightedPoints& points, const Vector& terms, double confidence) {
    for (std::size_t side = 0; side < 2; ++side) {
      Vector sizes = terms;
      for (double& size : sizes) size = std::max(side == 0 ? -size : size, 0.0);
      if (std::ranges::max(sizes) == 0) continue;
      const Estimate found = mean_of_terms(points, sizes, confidence);
      // It has no interval if the terms overflow.
      bounds_[side] = std::isfinite(found.high) ? std::max(bounds_[side], found.high) : HUGE_VALL;
      values_[side] = std::fmax(values_[side], found.value);
    }
  }
  Shortfall result(long double unit) const {
    return {unit * (values_[1] - values_[0]), -unit * margin_for_inner_part * bounds_[0],
            unit * margin_for_inner_part * bounds_[1]};
  }

 private:
  /// The sizes of the negative and the positive part.
  std::array<long double, 2> values_{}, bounds_{};
};

bool has_value(const WeightedPoints& points, std::size_t output, std::size_t point) {
  return points.weights[point] > 0 && points.values[output][point] > impossible;
}

}  // namespace

void Shortfall::add_to(Estimate& estimate) const {
  const long double before = estimate.half_width();
  if (!(high > low) || !std::isfinite(before)) return;
  estimate.low += low;
  estimate.high += high;
  if (value != 0) estimate.value += value / (1 + std::pow(before / value, 2));
  // The half width of a 95% interval is about two standard errors.
  estimate.std_error = before > 0 && estimate.std_error > 0
                           ? estimate.std_error * estimate.half_width() / before
                           : estimate.half_width() / 2;
}

UnseenPart unseen_part(const Problem& problem, std::size_t output, const WeightedPoints& seen,
                       const Surrogate& surrogate,
                       const std::vector<const WeightedPoints*>& others) {
  Vector residuals = surrogate.at(seen), terms(seen.size());
  double low = HUGE_VAL, high = -HUGE_VAL, unit = std::numeric_limits<double>::min();
  for (std::size_t i = 0; i < seen.size(); ++i) {
    const double residual = seen.values[output][i] - std::exchange(residuals[i], 0);
    if (!has_value(seen, output, i)) continue;
    low = std::min(low, residual);
    high = std::max(high, residual);
    residuals[i] = seen.weights[i] * residual;
    terms[i] = seen.weights[i] * seen.values[output][i];
    unit = std::max(unit, std::abs(terms[i]));
  }
  if (!(low <= high)) return {};
  // An output that was 0 at every point has no scale yet.
  if (unit == std::numeric_limits<double>::min()) unit = 1;
  const double centre = plain_mean(seen, terms);

  LargestShortfall mean, variance, shares;
  for (const WeightedPoints* other : others) {
    const Vector predicted = surrogate.at(*other);
    Vector excesses(other->size()), squares(other->size());
    for (std::size_t i = 0; i < other->size(); ++i) {
      if (!has_value(*other, output, i)) continue;
      const double value = other->values[output][i], residual = value - predicted[i];
      const double excess = (residual - std::clamp(residual, low, high)) / unit;
      excesses[i] = other->weights[i] * excess;
      squares[i] = excesses[i] * (2 * (value - centre) / unit - excess);
    }
    mean.measure(*other, excesses, problem.confidence);
    variance.measure(*other, squares, problem.confidence);
    for (double& square : squares) square = std::abs(square);
    shares.measure(*other, squares, problem.confidence);
  }
  const long double allowed = mean_of_terms(seen, residuals, problem.confidence).half_width();
  const long double square_unit = static_cast<long double>(unit) * unit;
  return {mean.result(unit), variance.result(square_unit), shares.result(square_unit),
          std::abs(mean.result(unit).value) > allowed};
}

}  // namespace mobiq
