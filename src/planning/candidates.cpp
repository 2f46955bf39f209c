#include "planning/candidates.hpp"

#include <algorithm>
#include <bit>

namespace mobiq {
namespace {

/// A share of the importance that may be no more than the error of a gradient.
constexpr double negligible_share = 1e-10;
constexpr double usual_stretch = 0.5;

Layout on_lattice(Layout layout, std::size_t mobius) {
  layout.net_order = 0;
  layout.scramble = false;
  layout.mobius = mobius;
  return layout;
}

Layout stretched(Layout layout, double stretch = usual_stretch) {
  layout.stretch = stretch;
  return layout;
}

std::size_t mattering(const Basis& basis) { return mappable_variables(basis, negligible_share); }

/// Whether `points` points bear the Möbius map in every variable that matters and can have it. Each
/// Möbius coordinate needs about eight times the points.
bool bears_all(const Basis& basis, std::uint64_t points) {
  const std::size_t all = mattering(basis);
  return all > 0 && 5 * all <= 2 * static_cast<std::size_t>(std::bit_width(points));
}

/// `basis`, with axes only for the variables j for which `keeps(j)` holds.
Basis with_axes_only(Basis basis, const auto& keeps) {
  for (std::size_t j = 0; j < basis.axes.size(); ++j) {
    if (!keeps(j)) basis.axes[j].kind = Axis::Kind::none;
  }
  return basis;
}

/// The standard layout, with the Möbius map for just the variables that cannot do without: those
/// with a singular end or a weight of infinite mass.
Layout mapped_where_needed(const Problem& problem, const Basis& basis) {
  Layout layout = standard_layout(problem, with_axes_only(basis, [&](std::size_t j) {
                                    return basis.axes[j].singular || !problem.density(j).integrable;
                                  }));
  layout.mobius = mappable_variables(layout.basis);
  return layout;
}

/// The layouts that suit the weights, whatever the model. Uniform variables keep the inverse CDF.
std::vector<Layout> layouts_for_weights(const Problem& problem, const Basis& all_axes,
                                        std::uint64_t points) {
  const Basis basis = with_axes_only(
      all_axes, [&](std::size_t j) { return problem.density(j).family != Family::uniform; });
  const Layout standard = standard_layout(problem, basis);
  const std::size_t all = mattering(basis);
  const auto leading = std::find_if(basis.order.begin(), basis.order.end(),
                                    [&](std::size_t j) { return basis.axes[j].has_map(); });
  std::vector<Layout> layouts;
  if (bears_all(basis, points)) layouts.push_back(on_lattice(standard, all));
  if (!problem.integrable()) return layouts;
  if (leading == basis.order.end()) {
    layouts.push_back(on_lattice(standard, 0));
    layouts.push_back(standard);
    layouts.back().net_order = problem.dim <= 8 ? 2 : standard.net_order;
  } else if (problem.density(*leading).family == Family::normal) {
    layouts.push_back(stretched(on_lattice(standard, 0)));
    if (all > 1) layouts.insert(layouts.end(), {stretched(standard), on_lattice(standard, 0)});
    if (all > 1 && basis.importance[*leading] > 0.8)
      layouts.push_back(stretched(on_lattice(standard, 1), 0.3));
  } else {
    for (const std::size_t count : {1, 2}) {
      layouts.push_back(standard);
      layouts.back().mobius = count;
      layouts.back().width = 0.6;
      layouts.push_back(on_lattice(standard, count == 1 ? 0 : points >= 1 << 13 ? 3 : 1));
    }
  }
  return layouts;
}

}  // namespace

bool is_all_mobius(const Layout& layout) {
  const auto& importance = layout.basis.importance;
  const auto all = static_cast<std::size_t>(
      std::count_if(importance.begin(), importance.end(),
                    [](double share) { return share >= negligible_share; }));
  return layout.mobius >= all && mattering(layout.basis) == all;
}

std::vector<Layout> candidate_layouts(const Problem& problem, const Basis& basis,
                                      const Scouting& scouting, std::uint64_t points) {
  const Layout standard = standard_layout(problem, basis);
  const Layout needed = mapped_where_needed(problem, basis);
  const std::size_t all = mattering(basis);
  std::vector<Layout> layouts{problem.integrable() ? standard : on_lattice(needed, needed.mobius)};
  if (scouting.aimed) layouts.push_back(*scouting.aimed);
  if (needed.mobius > 0) layouts.push_back(on_lattice(needed, needed.mobius));
  if (bears_all(basis, points)) layouts.push_back(on_lattice(standard, all));
  if (needed.mobius > 0 && !is_all_mobius(needed)) layouts.push_back(needed);
  for (Layout& layout : layouts_for_weights(problem, basis, points))
    layouts.push_back(std::move(layout));
  if (scouting.aimed && bears_all(basis, points))
    layouts.push_back(on_lattice(*scouting.aimed, std::max(all, scouting.aimed->mobius)));
  for (Layout& layout : layouts) layout = within_options(problem, layout);
  return layouts;
}

std::vector<Layout> variations_of(const Problem& problem, const Layout& layout) {
  std::vector<Layout> layouts;
  if (layout.mobius > 0) {
    for (const double factor : {0.7, 1.4}) layouts.emplace_back(layout).width *= factor;
  } else if (layout.stretch > 0) {
    layouts.push_back(stretched(layout, 1.6 * layout.stretch));
  }
  for (Layout& changed : layouts) changed = within_options(problem, changed);
  return layouts;
}

Layout layout_without_trials(const Problem& problem, const Basis& basis, std::uint64_t points) {
  const Layout standard = standard_layout(problem, basis), on_line = on_lattice(standard, 1);
  const Layout needed = mapped_where_needed(problem, basis);
  if (needed.mobius > 0) return within_options(problem, on_lattice(needed, needed.mobius));
  return within_options(problem, points >= 64 && is_all_mobius(on_line) ? on_line : standard);
}

Layout fitting_layout(const Problem& problem, const Basis& basis) {
  return stretched(standard_layout(problem, basis), 0.4);
}

}  // namespace mobiq
