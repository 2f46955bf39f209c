#include "planning/scout.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "maps/node_map.hpp"
#include "planning/masses.hpp"

namespace mobiq {
namespace {

/// The value that most nodes share, as they do around a peak or a rare event; otherwise 0.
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

/// Those of the weight along the variable's axis.
Deciles own_deciles(const Axis& axis, const Density& density) {
  if (axis.kind == Axis::Kind::linear && density.integrable) return deciles_of(density);
  const double half = axis.scale * deviations_between_deciles / 2;
  return {axis.location - half, axis.location, axis.location + half};
}

/// The aims that differ from the weights by more than noise. `last` made the sample.
std::vector<Aim> aims_from(const Problem& problem, const Layout& last, const Sample& sample,
                           const Masses& masses) {
  const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
  const double noise = 1 / std::sqrt(effective_nodes(masses));
  std::vector<Aim> aims;
  std::size_t mobius = 0;
  for (const std::size_t j : last.basis.order) {
    const Density& density = problem.density(j);
    const Axis& axis = last.basis.axes[j];
    if (!axis.has_map()) continue;
    if (mobius++ < last.mobius) {
      const Deciles own = own_deciles(axis, density);
      Deciles found = deciles_of(sample.variables[j], masses);
      for (double* x : {&found.low, &found.high}) *x = place_on(axis, density, *x);
      const auto before = std::find_if(last.aims.begin(), last.aims.end(),
                                       [&](const Aim& aim) { return aim.variable == j; });
      // A handful of nodes say little about a width.
      const double narrowest = (before == last.aims.end() ? 1 : before->width) * noise / 4;
      const Aim aim{j, found.middle(), std::max(found.width() / own.width(), narrowest)};
      const double moved = std::abs(aim.centre - own.middle()) / own.width();
      if (moved > 0.3 || aim.width < 0.5 || aim.width > 2.5) aims.push_back(aim);
    } else if (density.family == Family::normal) {
      const double centre =
          std::inner_product(masses.begin(), masses.end(), sample.variables[j], 0.0) / total;
      if (std::abs(centre - density.location) > density.scale * (0.3 + 2.5 * noise))
        aims.push_back({j, centre, 1});
    }
  }
  return aims;
}

/// With the Möbius map only where it is aimed or needed, and those variables first.
Layout focused(const Problem& problem, Layout layout) {
  auto& order = layout.basis.order;
  std::vector<bool> leads(problem.dim);
  std::size_t mobius = 0;
  for (const std::size_t j : order)
    leads[j] = layout.basis.axes[j].has_map() && mobius++ < layout.mobius;
  std::vector<bool> aimed(problem.dim);
  for (const Aim& aim : layout.aims) aimed[aim.variable] = leads[aim.variable];
  for (const std::size_t j : order) {
    const bool needs_map = !problem.density(j).integrable || layout.basis.axes[j].singular;
    aimed[j] = aimed[j] || (leads[j] && needs_map);
  }
  layout.mobius =
      std::stable_partition(order.begin(), order.end(), [&](std::size_t j) { return aimed[j]; }) -
      order.begin();
  layout.net_order = 0;
  return layout;
}

/// On a background, the weight's own bulk has to be resolved as well as the peak. A map with
/// c = distance × √(ratio of their widths) gives both the same share of the cube.
void widen_for_background(const Axes& axes, std::vector<Aim>& aims) {
  for (Aim& aim : aims) {
    const Axis& axis = axes[aim.variable];
    const double distance = std::abs(aim.centre - axis.location) / (3 * axis.scale);
    if (aim.width < 1) aim.width = std::max(aim.width, distance * std::sqrt(aim.width));
  }
}

/// Whether an output has one value at nearly all of the weight.
bool has_rare_event(const Sample& sample) {
  const auto heaviest = std::ranges::max_element(sample.weights) - sample.weights.begin();
  return std::ranges::any_of(sample.values, [&](const std::vector<double>& values) {
    double elsewhere = 0;
    for (std::size_t i = 0; i < sample.size; ++i)
      elsewhere += values[i] == values[heaviest] ? 0 : sample.weights[i];
    return elsewhere < 0.01;
  });
}

/// A rare event may also be set off by the variables that had no Möbius map. This draws the normal
/// ones among them wider, as far as their number allows.
std::optional<Sample> sample_other_tails(Pilot& pilot, const Layout& scouted, std::size_t size) {
  const Problem& problem = pilot.problem();
  const Plan before = trial_plan(problem, scouted);
  Plan plan = trial_plan(problem, standard_layout(problem, scouted.basis));
  std::vector<CoordinateMap*> others;
  for (std::size_t j = 0; j < plan.maps.size(); ++j) {
    if (!is_mobius(before.maps[j]) &&
        problem.density(plan.maps[j].variable).family == Family::normal)
      others.push_back(&plan.maps[j]);
  }
  if (others.empty() || pilot.left() < 2 * size) return std::nullopt;
  for (CoordinateMap* map : others)
    map->scale *= 1 + 2 / std::sqrt(static_cast<double>(others.size()));
  return pilot.sample("tails", plan, size);
}

}  // namespace

Scouting scout(Pilot& pilot, const Basis& basis) {
  const Problem& problem = pilot.problem();
  const std::size_t mappable = mappable_variables(basis);
  const std::size_t size = pilot.sample_size(1. / 16, 1 << 14);
  Scouting scouting;
  if (mappable == 0 || size < 32 || problem.transform == Transform::inverse_cdf) return scouting;

  Layout layout = standard_layout(problem, basis);
  const std::size_t most = size >= 2048 ? 6 : 3;
  layout.mobius = mappable <= most ? mappable : most / 2 + 1;
  if (layout.mobius <= 4) layout.net_order = 0;
  const std::size_t step_size = std::max<std::size_t>(size / 4, std::min<std::size_t>(size, 128));
  const double enough = std::clamp(static_cast<double>(step_size) / 32, 8.0, 50.0);
  std::vector<double> backgrounds;
  for (int step = 0;; ++step) {
    scouting.samples.resize(std::min<std::size_t>(scouting.samples.size(), 1));
    scouting.samples.push_back(
        pilot.sample("tails", trial_plan(problem, layout), step == 0 ? size : step_size));
    for (std::size_t k = backgrounds.size(); k < pilot.watched().size(); ++k) {
      backgrounds.push_back(background_of(scouting.samples[0], scouting.samples[0].values[k]));
    }
    Masses masses = masses_of(scouting.samples.back(), backgrounds);
    if (masses.empty()) break;
    const double effective = effective_nodes(masses);
    const bool last =
        effective >= enough || step == 10 || pilot.left() < pilot.budget() / 3 + step_size;
    if (effective < (last ? 3 : enough / 2)) temper(masses, enough);
    layout.aims = aims_from(problem, layout, scouting.samples.back(), masses);
    if (last || layout.aims.empty()) break;
  }
  if (std::any_of(backgrounds.begin(), backgrounds.end(), [](double b) { return b != 0; }))
    widen_for_background(basis.axes, layout.aims);
  if (has_rare_event(scouting.samples[0]))
    scouting.other_tails = sample_other_tails(pilot, layout, size);
  if (!layout.aims.empty()) scouting.aimed = focused(problem, layout);
  return scouting;
}

}  // namespace mobiq
