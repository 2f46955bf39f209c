#include "methods/analysis/drawing.hpp"

#include <algorithm>

#include "core/digest.hpp"
#include "methods/few_solves/verdict/blocks.hpp"
#include "sampling/mixture_points.hpp"
#include "sampling/node_source.hpp"

namespace mobiq {

SamplingScheme mixture_scheme(const Problem& problem, Mixture mixture, std::string_view purpose,
                              std::uint64_t number) {
  // A branch stays below 2^53, which every reader of JSON keeps whole.
  constexpr int spare_bits = 12;
  const std::uint64_t branch = RandomKey(digest(purpose))[number].bits() >> spare_bits;
  SamplingScheme scheme = random_points(problem, Vector(problem.dim), {}, branch).scheme;
  scheme.mixture = std::move(mixture);
  scheme.values_only = true;
  scheme.in_batches = problem.min_batch > 1;
  return scheme;
}

Vector leading_scores(const Problem& problem, const SamplingScheme& scheme, std::size_t count) {
  return draw_scores(
      replicate_points(problem, scheme, 0, count),
      scheme.mixture.empty() ? Mixture{standard_normal(problem.dim)} : scheme.mixture, 0, count);
}

Vector leading_log_weights(const Problem& problem, const SamplingScheme& scheme,
                           std::size_t count) {
  if (scheme.mixture.empty()) return Vector(count);
  Vector logarithms = log_density_ratios(scheme.mixture, leading_scores(problem, scheme, count));
  for (double& logarithm : logarithms) logarithm = -logarithm;
  return logarithms;
}

WeightedPoints leading_points(const Problem& problem, const SamplingScheme& scheme,
                              std::size_t count, OutputValues values) {
  WeightedPoints points{Columns(problem.dim, count), leading_log_weights(problem, scheme, count),
                        std::move(values), block_size(count)};
  for (double& weight : points.weights) weight = std::exp(weight);
  write_variables(problem, scheme, {0, 0, 0, count}, points.germs);
  return points;
}

}  // namespace mobiq
