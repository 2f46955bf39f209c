#include "estimators/weighted_points.hpp"

#include <algorithm>

#include "statistics/error_bar/residuals.hpp"

namespace mobiq {

long double Estimate::half_width() const {
  return std::isnan(high - low) ? HUGE_VALL : std::max(high - value, value - low);
}

void Estimate::widen(long double by) {
  const long double before = half_width();
  // The half width of a 95% interval is about two standard errors.
  std_error = before > 0 && std_error > 0 ? std_error * (1 + by / before) : by / 2;
  low -= by;
  high += by;
}

void Estimate::clip(long double least, long double most) {
  for (long double* number : {&value, &low, &high}) *number = std::clamp(*number, least, most);
}

Estimate better_of(Estimate first, Estimate second) {
  const auto rank = [](const Estimate& estimate) {
    return std::pair(!estimate.doubt.empty(), std::isnan(estimate.high - estimate.low)
                                                  ? HUGE_VALL
                                                  : estimate.high - estimate.low);
  };
  return rank(second) < rank(first) ? std::move(second) : std::move(first);
}

double rounding_of(const Problem& problem, const WeightedPoints& points, std::size_t output,
                   long double size) {
  if (problem.answers == Answers::formula) return 0;
  Vector known = points.values[output];
  std::erase_if(known, [](double value) { return !(value > impossible); });
  return known.empty() ? 0
                       : static_cast<double>(rounding_bound(digits_of(known), problem.answers,
                                                            sums_of(known), std::abs(size)));
}

double plain_mean(const WeightedPoints& points, std::span<const double> terms) {
  return static_cast<double>(points.is_sequence ? mean_of_sequence(terms)
                                                : sums_of(terms).sum.value() / terms.size());
}

Estimate mean_of_terms(const WeightedPoints& points, std::span<const double> terms,
                       double confidence) {
  if (!std::ranges::all_of(terms, [](double term) { return std::isfinite(term); }))
    return {.doubt = "overflows double precision; scale the output by a constant"};
  Problem of_blocks;
  of_blocks.dim = 1;
  of_blocks.replicates = static_cast<unsigned>(points.blocks());
  OutputStatistics statistics = statistics_of_residuals(of_blocks, {}, terms, points.block);
  const long double mean = plain_mean(points, terms);
  constexpr long double last_bits = 0x1p-50L;
  const long double error = statistics.std_error() + last_bits * std::abs(mean);
  const long double half_width = student_factor(confidence, points.blocks()) * error;
  return {mean, mean - half_width, mean + half_width, error, std::move(statistics.replicates)};
}

}  // namespace mobiq
