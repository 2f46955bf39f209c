#include "planning/design/design.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "maps/node_map.hpp"
#include "mobiq/construct/built_in.hpp"
#include "planning/design/tailoring.hpp"
#include "planning/tuning.hpp"
#include "rules/point_set.hpp"

namespace mobiq {
namespace {

/// The Möbius scale c of a variable, if `mobius` coordinates have that map.
double usual_scale(const Density& density, const Axis& axis, std::size_t mobius) {
  return mobius_scale(density, axis.scale, tuning::maps::normal_scale(mobius));
}

/// How many coordinates `points` points can bear the Möbius map in.
std::size_t affordable_mobius(std::uint64_t points) {
  const auto bits = std::max<std::size_t>(std::bit_width(points), tuning::maps::bits_before_mobius);
  return std::min((bits - tuning::maps::bits_before_mobius) / tuning::maps::bits_per_mobius,
                  tuning::maps::most_mobius_without_pilot);
}

Lattice built_in_lattice(std::size_t dim, Plan& plan) {
  if (dim == 1) return {max_points, {1}};
  const Lattice& source =
      dim <= smooth_lattice().generator.size() ? smooth_lattice() : decaying_lattice();
  Lattice lattice = source;
  if (dim > source.generator.size()) plan.searched_dim = source.generator.size();
  for (std::size_t j = source.generator.size(); j < dim; ++j) {
    lattice.generator.push_back((RandomKey(j)[0].bits() | 1) % lattice.points);
  }
  lattice.generator.resize(dim);
  return lattice;
}

/// Draws normal variables σ = 1 + stretch × (importance / top importance)^(1/4) times as wide as
/// their weights, the most important first, until the weights would become too uneven.
void stretch_normals(const Problem& problem, const Design& design, Plan& plan) {
  using namespace tuning::maps;
  double top = 0, inflation = 1;
  for (CoordinateMap& map : plan.maps) {
    if (is_mobius(map) || !problem.density(map.variable).is_normal()) continue;
    const double importance = design.basis.importance[map.variable];
    top = std::max(top, importance);
    const double sigma =
        1 + std::round(stretch_steps * design.stretch * std::sqrt(std::sqrt(importance / top))) /
                stretch_steps;
    inflation *= sigma * sigma / std::sqrt(2 * sigma * sigma - 1);
    if (!(sigma > 1 + least_stretch) || inflation > most_inflation) return;
    map.scale *= sigma;
    if (sigma >= periodic_from) map.tent = false;
  }
}

void make_logarithmic(const Axis& axis, CoordinateMap& map, Plan& plan) {
  map.kind = MapKind::log_mobius;
  map.limits = axis.limits;
  plan.end_errors.resize(axis.end_errors.size());
  for (std::size_t k = 0; k < axis.end_errors.size(); ++k) plan.end_errors[k] += axis.end_errors[k];
}

Rule leading_coordinates(Rule rule, std::size_t dim) {
  if (auto* lattice = std::get_if<Lattice>(&rule)) lattice->generator.resize(dim);
  if (auto* net = std::get_if<DigitalNet>(&rule)) net->matrices.resize(dim * net->interlacing);
  return rule;
}

}  // namespace

Basis make_basis(Axes axes, std::vector<double> importance, Reflections reflections) {
  const double total = std::accumulate(importance.begin(), importance.end(), 0.0);
  for (double& share : importance)
    share = total > 0 ? share / total : 1 / static_cast<double>(importance.size());
  std::vector<std::size_t> order(importance.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](auto a, auto b) { return importance[a] > importance[b]; });
  return {std::move(reflections), std::move(importance), std::move(order), std::move(axes)};
}

std::size_t mappable_variables(const Basis& basis, double least) {
  return std::count_if(basis.order.begin(), basis.order.end(), [&](std::size_t j) {
    return basis.axes[j].has_map() && basis.importance[j] >= least;
  });
}

bool is_all_mobius(const Design& design) {
  using tuning::candidates::negligible_share;
  const auto& importance = design.basis.importance;
  const auto all = static_cast<std::size_t>(
      std::count_if(importance.begin(), importance.end(),
                    [](double share) { return share >= negligible_share; }));
  return design.mobius >= all && mappable_variables(design.basis, negligible_share) == all;
}

Design within_options(const Problem& problem, Design design) {
  const std::size_t mappable = mappable_variables(design.basis);
  if (design.mobius == 0 && (!problem.scale.empty() || !problem.centre.empty())) {
    design.mobius = std::max<std::size_t>(affordable_mobius(problem.points), 1);
  }
  design.mobius = std::min(mappable, problem.mobius_dims.value_or(design.mobius));
  if (problem.transform == Transform::mobius) design.mobius = mappable;
  if (problem.transform == Transform::inverse_cdf) {
    design.mobius = 0;
    design.stretch = 0;
    design.recentrings.clear();
  }
  // The pilot does not see the fields, whose mass need not lie where the outputs' does.
  if (!problem.fields.empty()) design.recentrings.clear();
  if (problem.rule == RuleFamily::net && design.net_order == 0) {
    // A higher order pays only if the integrand is smooth up to the faces of the cube.
    design.net_order = design.mobius == mappable && !problem.given_rule ? 2 : 1;
    design.scramble = false;
  }
  if (problem.order > 0) design.net_order = problem.order;
  if (problem.order > 0 || problem.scramble || problem.given_rule)
    design.scramble = problem.scramble;
  while (design.net_order > 0 && rule_dim(Sobol{design.net_order}) < problem.dim)
    --design.net_order;
  if (problem.rule == RuleFamily::lattice) design.net_order = 0;
  return design;
}

Design default_design(const Problem& problem) {
  std::vector<double> importance(problem.dim, 1);
  const bool few = problem.dim <= smooth_lattice().generator.size();
  for (std::size_t j = 1; !few && j <= problem.dim; ++j)
    importance[j - 1] /= static_cast<double>(j * j);
  Design design;
  design.basis = make_basis(natural_axes(problem), importance);
  design.mobius = affordable_mobius(problem.points);
  return within_options(problem, design);
}

Design standard_design(const Problem& problem, const Basis& basis) {
  Design design;
  design.basis = basis;
  design.scramble = problem.dim <= rule_dim(Sobol{1});
  design.net_order = design.scramble ? 1 : 0;
  return design;
}

Plan trial_plan(const Problem& problem, const Design& design) {
  Plan plan;
  plan.rule =
      design.net_order > 0 ? Rule(Sobol{design.net_order}) : built_in_lattice(problem.dim, plan);
  plan.shift = !problem.plain || problem.randomised;
  plan.scramble = design.scramble && design.net_order > 0;
  plan.reflections = design.basis.reflections;
  plan.min_weight = problem.min_weight;
  plan.first_points = std::min(first_history_points, std::bit_floor(problem.points));
  plan.normalise = !problem.plain && problem.integrable();

  std::vector<const Recentring*> recentrings(problem.dim);
  for (const Recentring& recentring : design.recentrings)
    recentrings[recentring.variable] = &recentring;
  const bool tent = !problem.plain && design.net_order == 0;
  std::size_t mobius = 0;
  for (const std::size_t j : design.basis.order) {
    const Density& density = problem.density(j);
    CoordinateMap map = natural_map(density, j, tent);
    const Axis& axis = design.basis.axes[j];
    const Recentring recentring =
        recentrings[j] ? *recentrings[j] : Recentring{j, axis.location, 1};
    if (axis.has_map() && (mobius < design.mobius || !density.integrable)) {
      ++mobius;
      map = {j, MapKind::mobius, recentring.centre,
             recentring.width * design.width * usual_scale(density, axis, design.mobius)};
      if (axis.kind == Axis::Kind::logarithmic) make_logarithmic(axis, map, plan);
      if (problem.plain) map = {j, MapKind::mobius, 0, 1};
      if (!problem.scale.empty()) map.scale = problem.scale[j];
      if (!problem.centre.empty()) map.centre = problem.centre[j];
    } else if (density.is_normal()) {
      // Only the centre moves, since a narrower normal would leave the weight's tails out of reach.
      map.centre = recentring.centre;
    }
    // Nodes that avoid the weight's bulk estimate its sum badly, so it is no divisor.
    const bool moved =
        is_weighted(map, density) && std::abs(map.centre - axis.location) > axis.scale;
    if (moved || recentring.width < tuning::maps::narrow_width) plan.normalise = false;
    plan.maps.push_back(map);
  }
  if (design.stretch > 0) stretch_normals(problem, design, plan);
  return plan;
}

Plan plan_from_design(const Problem& problem, const Design& design) {
  Plan plan = trial_plan(problem, design);
  if (!problem.given_rule && !problem.exact_points) return plan;
  plan.rule = problem.given_rule
                  ? leading_coordinates(*problem.given_rule, problem.dim)
                  : tailored_lattice(design.basis, plan, problem.points, problem.points);
  plan.searched_dim = 0;
  plan.scramble = design.scramble;
  if (needs_all_points(plan.rule)) plan.first_points = problem.points;
  return plan;
}

}  // namespace mobiq
