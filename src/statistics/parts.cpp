#include "statistics/parts.hpp"

#include <cmath>

namespace mobiq {
namespace {

Parts summed_parts(std::span<const Series> levels, std::size_t output) {
  Parts parts;
  for (const Series& level : levels) parts.push_back(level.history().back().outputs[output]);
  return parts;
}

MeanOfTerms mean_of_terms(const Parts& parts) {
  MeanOfTerms mean{parts[0].mean, parts[0].scatter};
  for (const OutputStatistics& part : std::span(parts).subspan(1))
    mean = {mean.value + part.mean, std::hypot(mean.scatter, part.scatter)};
  return mean;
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
  const DerivedOutput* derived = problem.derived_output(output);
  if (!derived) return parts;
  std::vector<Parts> inputs;
  for (const std::size_t k : derived->inputs) inputs.push_back(summed_parts(levels, k));
  const long double divisor = combine(*derived, parts, inputs) * total_mass(problem);
  for (OutputStatistics& part : parts) divide(part, divisor);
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

long double combine(const DerivedOutput& derived, Parts& own, std::span<const Parts> inputs) {
  std::vector<MeanOfTerms> means;
  for (const Parts& input : inputs) means.push_back(mean_of_terms(input));
  const Linearisation tangent = derived.linearise(mean_of_terms(own), means);
  std::vector<long double> digits_bounds(inputs.size());
  for (std::size_t level = 0; level < own.size(); ++level) {
    OutputStatistics& part = own[level];
    for (std::size_t r = 0; r < part.replicates.size(); ++r) {
      long double added = level == 0 ? tangent.constant : 0;
      for (std::size_t i = 0; i < inputs.size(); ++i)
        added += tangent.slopes[i] * inputs[i][level].replicates[r];
      part.replicates[r] += added;
    }
    part.summarise_replicates();
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      const OutputStatistics& input = inputs[i][level];
      const long double slope = tangent.slopes[i];
      part.ratio_bias += slope * input.ratio_bias;
      part.end_bound += std::abs(slope) * input.end_bound;
      part.rounding_error += std::abs(slope) * input.rounding_error;
      part.magnitude += std::abs(slope) * input.magnitude;
      digits_bounds[i] = input.digits_bound;
    }
    part.digits_bound = derived.digits_bound(part.mean, digits_bounds);
  }
  return tangent.divisor;
}

}  // namespace mobiq
