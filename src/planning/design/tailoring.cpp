#include "planning/design/tailoring.hpp"

#include <algorithm>
#include <cmath>

#include "maps/node_map.hpp"
#include "mobiq/construct/construct.hpp"
#include "planning/tuning.hpp"

namespace mobiq {
namespace {

/// A Möbius coordinate matters through its weight, however little the model depends on it.
SearchOptions search_for(const Basis& basis, const Plan& plan) {
  SearchOptions search;
  search.dim = plan.maps.size();
  const double top = basis.importance[basis.order[0]];
  // A variable with less importance than this does not show in a double.
  constexpr double invisible = 1e-16;
  bool periodic = true;
  for (const CoordinateMap& map : plan.maps) {
    const double share = basis.importance[map.variable] / top;
    const bool mobius = is_mobius(map);
    periodic = periodic && (mobius || share < invisible);
    search.weights.product.push_back(
        mobius ? 1
               : std::max(std::min(std::sqrt(top), tuning::lattice::most_weight) * std::sqrt(share),
                          tuning::lattice::least_weight));
  }
  search.smoothness = periodic && search.dim <= tuning::lattice::most_smooth_dim ? 2 : 1;
  return search;
}

}  // namespace

Lattice tailored_lattice(const Basis& basis, const Plan& plan, std::uint64_t min_points,
                         std::uint64_t points) {
  if (plan.maps.size() == 1) return {points, {1}};
  SearchOptions search = search_for(basis, plan);
  search.min_points = min_points;
  search.points = points;
  return construct_lattice(search);
}

void tailor_if_it_pays(const Problem& problem, const Basis& basis, std::uint64_t points,
                       Plan& plan) {
  const auto* built_in = std::get_if<Lattice>(&plan.rule);
  if (!built_in || problem.dim == 1 || problem.given_rule || problem.exact_points) return;
  const SearchOptions search = search_for(basis, plan);
  const double search_cost =
      tuning::lattice::search_cost(search.smoothness) * static_cast<double>(problem.dim);
  const double allowed_cost =
      problem.replicates * node_cost(problem) * tuning::lattice::affordable(search.smoothness);
  if (points < tuning::lattice::least_points || search_cost > allowed_cost ||
      search_cost * static_cast<double>(points) > tuning::lattice::most_work)
    return;
  const Lattice tailored = tailored_lattice(basis, plan, points, points);
  const auto error = [&](const Lattice& lattice) {
    return worst_case_error(lattice, points, search.smoothness, search.weights);
  };
  if (points <= built_in->points &&
      tuning::lattice::needed_gain * error(tailored) > error(*built_in))
    return;
  plan.rule = tailored;
  plan.searched_dim = 0;
}

}  // namespace mobiq
