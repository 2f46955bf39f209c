#include "statistics/parts.hpp"

#include <cmath>

namespace mobiq {
namespace {

Parts summed_parts(std::span<const Series> levels, std::size_t output) {
  Parts parts;
  for (const Series& level : levels) parts.push_back(level.history().back().outputs[output]);
  return parts;
}

void divide(OutputStatistics& part, long double divisor) {
  for (long double& value : part.replicates) value /= divisor;
  for (long double* value : {&part.mean, &part.scatter, &part.jump_error, &part.missed_part,
                             &part.sampling_error, &part.rounding_error, &part.digits_bound,
                             &part.end_bound, &part.ratio_bias, &part.magnitude}) {
    *value /= divisor;
  }
}

}  // namespace

Parts parts_of(const Problem& problem, std::span<const Series> levels, std::size_t output) {
  Parts parts = summed_parts(levels, output);
  if (output < problem.model_outputs()) return parts;
  squares_to_variance(parts,
                      summed_parts(levels, problem.variances[output - problem.model_outputs()]));
  // Every output is multiplied by the mass in the end.
  for (OutputStatistics& part : parts) divide(part, total_mass(problem));
  return parts;
}

OutputStatistics sum_of(const Parts& parts) {
  OutputStatistics sum = parts[0];
  for (const OutputStatistics& part : std::span(parts).subspan(1)) {
    for (std::size_t r = 0; r < sum.replicates.size(); ++r) sum.replicates[r] += part.replicates[r];
    sum.mean += part.mean;
    sum.sampling_error = std::hypot(sum.sampling_error, part.sampling_error);
    sum.scatter = std::hypot(sum.scatter, part.scatter);
    sum.rounding_error += part.rounding_error;
    sum.ratio_bias += part.ratio_bias;
  }
  return sum;
}

std::optional<long double> mean_of_other_part(const Problem& problem,
                                              std::span<const Series> levels, std::size_t output) {
  const auto other = problem.other_part(output);
  if (!other) return std::nullopt;
  return sum_of(parts_of(problem, levels, *other)).mean;
}

void squares_to_variance(Parts& squares, const Parts& values) {
  const OutputStatistics whole = sum_of(values);
  const long double mean = whole.mean;
  for (std::size_t level = 0; level < squares.size(); ++level) {
    OutputStatistics& part = squares[level];
    const OutputStatistics& value = values[level];
    // The square of an estimate is too large by the square of its error, on average.
    const long double constant = level == 0 ? mean * mean + whole.scatter * whole.scatter : 0;
    for (std::size_t r = 0; r < part.replicates.size(); ++r)
      part.replicates[r] += constant - 2 * mean * value.replicates[r];
    part.summarise_replicates();
    // Moving each value by b moves a deviation σ by at most b.
    const long double bound = value.digits_bound;
    part.digits_bound = bound * (2 * std::sqrt(std::abs(part.mean)) + bound);
    part.end_bound += 2 * std::abs(mean) * value.end_bound;
    part.ratio_bias -= 2 * mean * value.ratio_bias;
    part.rounding_error += 2 * std::abs(mean) * value.rounding_error;
    part.magnitude += 2 * std::abs(mean) * value.magnitude;
  }
}

}  // namespace mobiq
