#include "planning/measuring/tail_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "planning/measuring/rare_events.hpp"
#include "planning/pilot/masses.hpp"
#include "planning/tuning.hpp"

namespace mobiq {
namespace {

/// The value that nine nodes in ten share, as they do around a peak or a rare event; otherwise 0.
double background_of(const Sample& sample, const std::vector<double>& values) {
  std::vector<double> seen;
  for (std::size_t i = 0; i < sample.size; ++i) {
    if (sample.weights[i] > 0) seen.push_back(values[i]);
  }
  if (seen.empty()) return 0;
  const auto middle = seen.begin() + std::ssize(seen) / 2;
  std::nth_element(seen.begin(), middle, seen.end());
  return 10 * std::count(seen.begin(), seen.end(), *middle) > 9 * std::ssize(seen) ? *middle : 0;
}

/// The weight's deciles along the variable's axis.
Deciles own_deciles(const Axis& axis, const Density& density) {
  if (axis.kind == Axis::Kind::linear && density.integrable) return deciles_of(density);
  const double half = axis.scale * deviations_between_deciles / 2;
  return {axis.location - half, axis.location, axis.location + half};
}

/// Recentres the variables in which the mass differs from the weight by more than noise. `last` is
/// the design that made the sample.
std::vector<Recentring> recentrings_from(const Problem& problem, const Design& last,
                                         const Sample& sample, const Masses& masses) {
  const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
  const double noise = 1 / std::sqrt(effective_nodes(masses));
  std::vector<Recentring> recentrings;
  std::size_t mobius = 0;
  for (const std::size_t j : last.basis.order) {
    const Density& density = problem.density(j);
    const Axis& axis = last.basis.axes[j];
    if (!axis.has_map()) continue;
    if (mobius++ < last.mobius) {
      const Deciles own = own_deciles(axis, density);
      Deciles found = deciles_of(sample.variables[j], masses);
      for (double* x : {&found.low, &found.high}) *x = place_on(axis, density, *x);
      const auto before =
          std::find_if(last.recentrings.begin(), last.recentrings.end(),
                       [&](const Recentring& recentring) { return recentring.variable == j; });
      // A handful of nodes say little about a width.
      const double narrowest = (before == last.recentrings.end() ? 1 : before->width) * noise /
                               tuning::tails::fastest_narrowing;
      const Recentring recentring{j, found.middle(),
                                  std::max(found.width() / own.width(), narrowest)};
      const double moved = std::abs(recentring.centre - own.middle()) / own.width();
      if (moved > tuning::tails::least_move || recentring.width < tuning::maps::narrow_width ||
          recentring.width > tuning::tails::wide)
        recentrings.push_back(recentring);
    } else if (density.is_normal()) {
      const double centre =
          std::inner_product(masses.begin(), masses.end(), sample.variables[j], 0.0) / total;
      if (std::abs(centre - density.location) >
          density.scale * (tuning::tails::least_move + tuning::tails::standard_errors * noise))
        recentrings.push_back({j, centre, 1});
    }
  }
  return recentrings;
}

/// Keeps the Möbius map only for the variables that are recentred or need it, and puts them first.
Design focused(const Problem& problem, Design design) {
  auto& order = design.basis.order;
  std::vector<bool> leads(problem.dim);
  std::size_t mobius = 0;
  for (const std::size_t j : order)
    leads[j] = design.basis.axes[j].has_map() && mobius++ < design.mobius;
  std::vector<bool> recentred(problem.dim);
  for (const Recentring& recentring : design.recentrings)
    recentred[recentring.variable] = leads[recentring.variable];
  for (const std::size_t j : order) {
    const bool needs_map = !problem.density(j).integrable || design.basis.axes[j].singular;
    recentred[j] = recentred[j] || (leads[j] && needs_map);
  }
  design.mobius = std::stable_partition(order.begin(), order.end(),
                                        [&](std::size_t j) { return recentred[j]; }) -
                  order.begin();
  design.net_order = 0;
  return design;
}

/// On a background, the weight's own bulk has to be resolved as well as the peak. A map with
/// c = distance × √(ratio of their widths) gives both the same share of the cube.
void widen_for_background(const Axes& axes, std::vector<Recentring>& recentrings) {
  for (Recentring& recentring : recentrings) {
    const Axis& axis = axes[recentring.variable];
    const double distance =
        std::abs(recentring.centre - axis.location) / (tuning::maps::normal_scale(1) * axis.scale);
    if (recentring.width < 1)
      recentring.width = std::max(recentring.width, distance * std::sqrt(recentring.width));
  }
}

/// Whether a fair share of nodes drawn from the weight itself would count.
bool is_spread_like_the_weight(const Sample& sample, const Masses& masses) {
  double mass = 0, weight = 0, squares = 0;
  for (std::size_t i = 0; i < sample.size; ++i) {
    mass += masses[i];
    weight += sample.weights[i];
    if (masses[i] > 0) squares += masses[i] * masses[i] / sample.weights[i];
  }
  return mass * mass >= tuning::tails::fair_share * weight * squares;
}

}  // namespace

TailSearch search_tails(Pilot& pilot, const Basis& basis) {
  using namespace tuning::tails;
  const Problem& problem = pilot.problem();
  const std::size_t mappable = mappable_variables(basis);
  const std::size_t size = pilot.sample_size(sample_share, most_sample);
  TailSearch tails;
  if (mappable == 0 || size < least_sample || problem.transform == Transform::inverse_cdf)
    return tails;

  Design design = standard_design(problem, basis);
  const std::size_t most = mobius_in_sample(size);
  design.mobius = mappable <= most ? mappable : most / 2 + 1;
  if (design.mobius <= most_mobius_on_lattice) design.net_order = 0;
  const std::size_t step_size = std::max(size / step_divisor, std::min(size, least_step));
  const double enough = std::clamp(static_cast<double>(step_size) / nodes_per_effective,
                                   least_effective, most_effective);
  std::vector<double> backgrounds;
  for (int step = 0;; ++step) {
    tails.samples.resize(std::min<std::size_t>(tails.samples.size(), 1));
    tails.samples.push_back(
        pilot.sample("tails", trial_plan(problem, design), step == 0 ? size : step_size));
    for (std::size_t k = backgrounds.size(); k < pilot.watched().size(); ++k) {
      backgrounds.push_back(background_of(tails.samples[0], tails.samples[0].values[k]));
    }
    Masses masses = masses_of(tails.samples.back(), backgrounds);
    if (masses.empty()) break;
    const double effective = effective_nodes(masses);
    // In a small sample, uneven weights alone can leave few effective nodes.
    if (step == 0 && effective < enough && is_spread_like_the_weight(tails.samples[0], masses))
      break;
    // A third of the budget is kept for the trials.
    const bool last =
        effective >= enough || step == most_steps || pilot.left() < pilot.budget() / 3 + step_size;
    if (effective < (last ? effective_for_a_width : enough / 2)) temper(masses, enough);
    design.recentrings = recentrings_from(problem, design, tails.samples.back(), masses);
    if (last || design.recentrings.empty()) break;
  }
  if (std::any_of(backgrounds.begin(), backgrounds.end(), [](double b) { return b != 0; }))
    widen_for_background(basis.axes, design.recentrings);
  tails.other_tails = look_for_other_causes(pilot, design, tails.samples, size);
  if (!design.recentrings.empty()) tails.recentred = focused(problem, design);
  return tails;
}

}  // namespace mobiq
