#include "estimators/posterior.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "mixtures/normal_fit.hpp"
#include "statistics/replicates.hpp"

namespace mobiq {
namespace {

/// The tangent of a ratio, and the scatter of the blocks, hold only with so many effective points.
constexpr double fewest_effective_points = 25;
/// A mean is doubted if one point makes up this share of the posterior's mean distance from it.
constexpr double most_share_of_one_term = 0.2;
/// A log-likelihood that is rounded by more than this has lost the posterior's shape.
constexpr double most_rounding = 0.25;

Estimate log_of(const Estimate& mean, long double log_unit) {
  Estimate logarithm{log_unit + std::log(mean.value), log_unit + std::log(mean.low),
                     log_unit + std::log(mean.high), mean.std_error / mean.value};
  for (const long double replicate : mean.replicates)
    logarithm.replicates.push_back(logarithm.value + replicate / mean.value - 1);
  constexpr long double last_bits = 0x1p-50L;
  logarithm.widen(last_bits * std::abs(log_unit));
  return logarithm;
}

/// How far the rounding of the model's values may move the log-likelihood near its `top`.
double rounding_of_likelihood(const Problem& problem, const WeightedPoints& points, double top) {
  const Requests& requests = problem.requests;
  double bound =
      requests.log_likelihood ? rounding_of(problem, points, *requests.log_likelihood, top) : 0;
  for (const auto& [output, value, deviation] : requests.observations)
    bound += rounding_of(problem, points, output, value) / deviation;
  return bound;
}

/// `shares` are the posterior's weights, with the mean 1, and each may be off by the factor
/// exp(`rounding`).
Estimate posterior_mean(const Problem& problem, const WeightedPoints& points, const Vector& shares,
                        std::size_t output, double rounding) {
  Vector terms(shares.size());
  const auto value = [&](std::size_t i) { return shares[i] > 0 ? points.values[output][i] : 0; };
  for (std::size_t i = 0; i < terms.size(); ++i) terms[i] = shares[i] * value(i);
  const double mean = plain_mean(points, terms);
  double largest = 0, sum = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const double size = std::abs(shares[i] * (value(i) - mean));
    largest = std::max(largest, size);
    sum += size;
    terms[i] = mean + shares[i] * (value(i) - mean);
  }
  Estimate found = mean_of_terms(points, terms, problem.confidence);
  found.widen(rounding_of(problem, points, output, mean) +
              std::expm1(std::min(rounding, most_rounding)) * sum /
                  static_cast<double>(terms.size()));
  if (largest > most_share_of_one_term * sum && largest > 0x1p-40 * std::abs(mean)) {
    found.doubt = concat(
        "rests on a few points: the output is a rare event or has heavy tails under "
        "the posterior. Check that its mean exists, and use ",
        problem.more_work());
  }
  return found;
}

}  // namespace

std::vector<Estimate> posterior_estimates(const Problem& problem, const WeightedPoints& points,
                                          const Vector& log_weights) {
  const Requests& requests = problem.requests;
  Vector shares(points.size());
  std::size_t failures = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const double log_likelihood = requests.log_likelihood_at(points.values, i);
    failures += std::isnan(log_likelihood) ? 1 : 0;
    shares[i] = log_likelihood > impossible ? log_likelihood + log_weights[i] : -HUGE_VAL;
  }
  const double log_unit = std::ranges::max(shares);
  if (!std::isfinite(log_unit)) {
    return {1 + requests.subjects.size(),
            {.doubt = concat("is not known, since the likelihood was 0 at all ", points.size(),
                             " points. Give a log-likelihood that falls smoothly, or use ",
                             problem.more_work())}};
  }
  const double rounding = rounding_of_likelihood(
      problem, points,
      requests.log_likelihood_at(points.values, std::ranges::max_element(shares) - shares.begin()));
  for (double& share : shares) share = std::exp(share - log_unit);
  const Estimate evidence = mean_of_terms(points, shares, problem.confidence);
  std::vector<Estimate> estimates{log_of(evidence, log_unit + std::log(total_mass(problem)))};
  estimates[0].widen(rounding);
  for (double& share : shares) share /= static_cast<double>(evidence.value);
  for (const std::size_t k : requests.subjects)
    estimates.push_back(posterior_mean(problem, points, shares, k, rounding));

  std::string doubt;
  if (const double effective = effective_size(shares);
      effective < fewest_effective_points || !(evidence.low > 0)) {
    doubt = concat("rests on about ", std::lround(effective), " of ", points.size(),
                   " points, so the posterior is not resolved. Use ", problem.more_work());
  } else if (rounding > most_rounding) {
    doubt = concat("rests on a log-likelihood that is rounded by about ", rounded_text(rounding, 2),
                   ". Have the model print more digits, or leave a constant out");
  } else if (failures > 0) {
    doubt = concat("leaves out ", failures,
                   " points near the posterior, at which the model failed. "
                   "Have it return a log-likelihood there, which may be -inf");
  }
  for (Estimate& estimate : estimates) {
    if (!doubt.empty()) estimate.doubt = doubt;
  }
  return estimates;
}

}  // namespace mobiq
