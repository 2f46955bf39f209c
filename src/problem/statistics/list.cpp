#include <array>

#include "problem/statistics/probability.hpp"
#include "problem/statistics/statistic.hpp"
#include "problem/statistics/variance.hpp"

namespace mobiq {
namespace {

/// Each function appends the outputs of one statistic, if they are asked for. Stored sums are in
/// the order of the outputs, so a new statistic goes last.
constexpr std::array statistics_list{
    &add_variances,
    &add_probabilities,
};

}  // namespace

std::vector<DerivedOutput> derived_outputs(const Job& job, const Model& model) {
  std::vector<DerivedOutput> outputs;
  for (const auto add : statistics_list) add(job, model, outputs);
  return outputs;
}

}  // namespace mobiq
