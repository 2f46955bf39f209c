#include "planning/choosing/candidates.hpp"

#include <algorithm>
#include <bit>

#include "planning/tuning.hpp"

namespace mobiq {
namespace {

Design on_lattice(Design design, std::size_t mobius) {
  design.net_order = 0;
  design.scramble = false;
  design.mobius = mobius;
  return design;
}

Design stretched(Design design, double stretch = tuning::candidates::usual_stretch) {
  design.stretch = stretch;
  return design;
}

/// The number of variables that matter and can have the Möbius map.
std::size_t mattering(const Basis& basis) {
  return mappable_variables(basis, tuning::candidates::negligible_share);
}

/// Whether `points` points bear the Möbius map in every variable that matters and can have it.
bool bears_all(const Basis& basis, std::uint64_t points) {
  const std::size_t all = mattering(basis);
  return all > 0 && tuning::candidates::bits_per_mobius * static_cast<double>(all) <=
                        static_cast<double>(std::bit_width(points));
}

/// `basis`, with axes only for the variables j for which `keeps(j)` holds.
Basis with_axes_only(Basis basis, const auto& keeps) {
  for (std::size_t j = 0; j < basis.axes.size(); ++j) {
    if (!keeps(j)) basis.axes[j].kind = Axis::Kind::none;
  }
  return basis;
}

/// The standard design, with the Möbius map for just the variables that cannot do without: those
/// with a singular end or a weight of infinite mass.
Design mapped_where_needed(const Problem& problem, const Basis& basis) {
  Design design = standard_design(problem, with_axes_only(basis, [&](std::size_t j) {
                                    return basis.axes[j].singular || !problem.density(j).integrable;
                                  }));
  design.mobius = mappable_variables(design.basis);
  return design;
}

/// The designs that suit the weights, whatever the model. Uniform variables keep the inverse CDF.
std::vector<Design> designs_for_weights(const Problem& problem, const Basis& all_axes,
                                        std::uint64_t points) {
  const Basis basis =
      with_axes_only(all_axes, [&](std::size_t j) { return !problem.density(j).is_uniform(); });
  const Design standard = standard_design(problem, basis);
  const std::size_t all = mattering(basis);
  const auto leading = std::find_if(basis.order.begin(), basis.order.end(),
                                    [&](std::size_t j) { return basis.axes[j].has_map(); });
  std::vector<Design> designs;
  if (bears_all(basis, points)) designs.push_back(on_lattice(standard, all));
  if (!problem.integrable()) return designs;
  if (leading == basis.order.end()) {
    designs.push_back(on_lattice(standard, 0));
  } else if (problem.density(*leading).is_normal()) {
    designs.push_back(stretched(on_lattice(standard, 0)));
    if (all > 1) designs.insert(designs.end(), {stretched(standard), on_lattice(standard, 0)});
  } else {
    for (const std::size_t count : {1, 2}) {
      designs.push_back(standard);
      designs.back().mobius = count;
      designs.back().width = tuning::candidates::width_on_a_net;
      designs.push_back(on_lattice(standard, count == 1 ? 0
                                             : points >= tuning::candidates::points_for_three_mobius
                                                 ? 3
                                                 : 1));
    }
  }
  return designs;
}

}  // namespace

std::vector<Design> candidate_designs(const Problem& problem, const Basis& basis,
                                      const TailSearch& tails, std::uint64_t points) {
  const Design standard = standard_design(problem, basis);
  const Design needed = mapped_where_needed(problem, basis);
  const std::size_t all = mattering(basis);
  std::vector<Design> designs{problem.integrable() ? standard : on_lattice(needed, needed.mobius)};
  if (tails.recentred) designs.push_back(*tails.recentred);
  if (needed.mobius > 0) designs.push_back(on_lattice(needed, needed.mobius));
  if (bears_all(basis, points)) designs.push_back(on_lattice(standard, all));
  if (needed.mobius > 0 && !is_all_mobius(needed)) designs.push_back(needed);
  for (Design& design : designs_for_weights(problem, basis, points))
    designs.push_back(std::move(design));
  for (Design& design : designs) design = within_options(problem, design);
  return designs;
}

std::vector<Design> variations_of(const Problem& problem, const Design& design) {
  std::vector<Design> designs;
  if (design.mobius > 0) {
    for (const double factor : tuning::candidates::width_variations)
      designs.emplace_back(design).width *= factor;
  } else if (design.stretch > 0) {
    designs.push_back(stretched(design, tuning::candidates::stretch_variation * design.stretch));
  }
  for (Design& changed : designs) changed = within_options(problem, changed);
  return designs;
}

Design design_without_trials(const Problem& problem, const Basis& basis, std::uint64_t points) {
  const Design standard = standard_design(problem, basis), on_line = on_lattice(standard, 1);
  const Design needed = mapped_where_needed(problem, basis);
  if (needed.mobius > 0) return within_options(problem, on_lattice(needed, needed.mobius));
  return within_options(
      problem, points >= tuning::candidates::points_for_one_mobius && is_all_mobius(on_line)
                   ? on_line
                   : standard);
}

Design fitting_design(const Problem& problem, const Basis& basis) {
  return stretched(standard_design(problem, basis), tuning::control::sample_stretch);
}

}  // namespace mobiq
