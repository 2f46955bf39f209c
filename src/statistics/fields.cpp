#include "statistics/fields.hpp"

#include <algorithm>
#include <cmath>

#include "problem/statistics/variance.hpp"
#include "statistics/parts.hpp"

namespace mobiq {
namespace {

/// The field sums of one replicate of one level.
class ReplicateSums {
 public:
  ReplicateSums(const Ledger& ledger, const Series& level, unsigned replicate) {
    const auto segments = leading_segments(ledger, level.stream(), replicate);
    BinnedSum weights;
    for (const Segment& segment : segments) weights += ledger.at(segment).tally.weights.sum;
    divisor_ = level.scheme().plan.normalise ? weights.value() : segments.back().end;
    sums_ = &ledger.at(segments.back()).tally.fields;
  }

  /// There are no sums if no node carried weight.
  long double mean(std::size_t index) const {
    return sums_->empty() ? 0 : (*sums_)[index].value() / divisor_;
  }

 private:
  const std::vector<BinnedSum>* sums_;
  long double divisor_;
};

void set_parts(const std::vector<std::vector<ReplicateSums>>& levels, std::size_t index,
               Parts& parts) {
  for (std::size_t level = 0; level < levels.size(); ++level) {
    OutputStatistics& part = parts[level];
    part.replicates.clear();
    for (const ReplicateSums& sums : levels[level]) part.replicates.push_back(sums.mean(index));
    part.summarise_replicates();
  }
}

}  // namespace

std::vector<FieldEstimate> estimate_fields(const Problem& problem, std::span<const Series> levels,
                                           const Ledger& ledger) {
  if (problem.fields.empty()) return {};
  std::vector<std::vector<ReplicateSums>> sums;
  for (const Series& level : levels) {
    sums.emplace_back();
    for (unsigned r = 0; r < problem.replicates; ++r) sums.back().emplace_back(ledger, level, r);
  }
  const long double mass = total_mass(problem);
  const auto error_of = [&](const OutputStatistics& total) {
    return problem.replicates > 1 ? total.sampling_error : std::nanl("");
  };
  std::vector<FieldEstimate> estimates;
  Parts values(levels.size()), squares(levels.size());
  const DerivedOutput vertex_variance = variance_of(0, "vertex");
  std::size_t index = 0;
  for (const Field& field : problem.fields) {
    FieldEstimate estimate{field.name, field.shape, {}, {}, {}, {}, field.mesh};
    for (std::size_t vertex = 0; vertex < field_size(field); ++vertex) {
      set_parts(sums, index++, values);
      set_parts(sums, index++, squares);
      combine(vertex_variance, squares, {&values, 1});
      const OutputStatistics mean = sum_of(values), variance = sum_of(squares);
      estimate.mean.push_back(static_cast<double>(mean.mean * mass));
      estimate.mean_error.push_back(static_cast<double>(error_of(mean) * mass));
      estimate.variance.push_back(static_cast<double>(std::max(variance.mean, 0.0L)));
      estimate.variance_error.push_back(static_cast<double>(error_of(variance)));
    }
    estimates.push_back(std::move(estimate));
  }
  return estimates;
}

}  // namespace mobiq
