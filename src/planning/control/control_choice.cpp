#include "planning/control/control_choice.hpp"

#include <algorithm>
#include <cmath>

#include "planning/choosing/candidates.hpp"
#include "planning/control/control_fit.hpp"
#include "planning/tuning.hpp"

namespace mobiq {

double ControlFitter::allowed_work() const {
  using namespace tuning::control;
  const Problem& problem = pilot_.problem();
  const double run =
      node_cost(problem) * static_cast<double>(pilot_.target_points()) * problem.replicates;
  return std::clamp(run / run_per_fit, least_work, most_work) /
         static_cast<double>(pilot_.watched().size());
}

const Sample* ControlFitter::sample(const Basis& basis) {
  using namespace tuning::control;
  const Problem& problem = pilot_.problem();
  const auto worth_it = static_cast<std::size_t>(std::sqrt(nodes_per_term * allowed_work()));
  const std::size_t wanted = std::max(worth_it, nodes_per_term * problem.dim);
  const std::size_t size =
      pilot_.sample_size(sample_share, std::clamp(wanted, usual_sample, most_sample));
  std::optional<Sample>& kept = samples_[!basis.reflections.empty()];
  if (!kept && size >= least_sample)
    kept = pilot_.sample("sample", trial_plan(problem, fitting_design(problem, basis)), size);
  return kept ? &*kept : nullptr;
}

ControlVariate ControlFitter::fit(const Basis& basis) {
  const Problem& problem = pilot_.problem();
  const bool wanted =
      problem.control_variate == Use::on ||
      (problem.control_variate == Use::automatic && problem.transform == Transform::automatic &&
       problem.integrable() && pilot_.left() >= tuning::trials::evaluations_to_confirm);
  if (!wanted || max_degree(problem.density(basis.order[0])) == 0) return {};
  const Sample* nodes = sample(basis);
  if (!nodes) return {};
  const auto affordable = static_cast<std::size_t>(allowed_work()) / nodes->size;
  const std::size_t stable = nodes->size / tuning::control::least_nodes_per_term;
  return fit_control_variate(pilot_, basis, *nodes, std::clamp<std::size_t>(affordable, 2, stable));
}

}  // namespace mobiq
