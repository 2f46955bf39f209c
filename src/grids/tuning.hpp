// The constants of the sparse grid. All are heuristic, and were chosen with bench/few_solves.py.
#pragma once

#include <cstddef>

namespace mobiq::tuning {

namespace axes {
/// The Möbius scale c for a normal weight, in deviations. It suits kinks near the middle.
inline constexpr double normal_scale = 2;
/// A lighter node is left out, which keeps a solver within about 12 deviations of a normal's mean.
inline constexpr double least_weight = 1e-30;
/// Gauss rules end with the first of so many nodes. On a bounded range they are as good as any rule
/// on kinks, but on the whole line their nodes spread out and so converge at half the order.
inline constexpr std::size_t most_bounded_gauss = 127, most_unbounded_gauss = 39;
/// From so many nodes on, Gauss rules on the whole line end if a level's surplus is over
/// `slow_fall` times the one before.
inline constexpr std::size_t least_judged = 15;
inline constexpr double slow_fall = 0.03;
/// The first Möbius rule has at least half this many points for each node of the last Gauss rule.
inline constexpr std::size_t mobius_per_gauss_node = 4;
/// A larger rule for one variable is past any budget that a grid is used for.
inline constexpr std::size_t most_mobius = 19683;
/// A Möbius rule resolves a polynomial of one degree for so many of its points.
inline constexpr std::size_t mobius_points_per_degree = 4;
/// A higher degree costs time in each evaluation of the expansion, and seldom has a coefficient.
inline constexpr unsigned most_degree = 40;
}  // namespace axes

namespace product {
/// The product model is used if it leaves at most this share of the surpluses off the axes.
inline constexpr double most_misfit = 0.5;
/// A coupling that is fitted to fewer pairs would explain them by construction.
inline constexpr std::size_t least_fitted_pairs = 3;
}  // namespace product

namespace forecast {
/// The relative rounding error of a surplus.
inline constexpr double rounding = 0x1p-52;
/// An index is not taken for less than this many times the rounding error.
inline constexpr double least_gain = 0.1;
/// A remainder within so many times the rounding error no longer steers the grid.
inline constexpr double settled_noises = 100;
/// An axis's next surplus is forecast to fall as its last did, within these factors.
inline constexpr double steepest_fall = 1e-4;
inline constexpr double slowest_fall = 0.5;
/// From level 1 to 2 it is forecast to fall by this power of level 1's size.
inline constexpr double share_of_first_fall = 0.5;
/// An axis with the slope s counts as adding at least this times s² to the integral, since its
/// curvature may vanish by chance.
inline constexpr double curvature_per_slope = 0.003;
/// Nested rules can agree by chance. So a higher level of an axis, and the whole remainder, count
/// as adding at least this times their squared norm to the integral.
inline constexpr double integral_per_square = 0.1;
/// In the bound, the highest level of an axis counts with the first factor instead, unless its norm
/// has fallen to the second times the one before. Narrow Gaussian peaks were seen to need it.
inline constexpr double bound_per_square = 1, resolved_fall = 0.1;
/// The axes count as adding at least this share of a norm that the expansion is known to lack.
inline constexpr double hidden_share = 0.1;
/// That norm widens the interval, so the search for it has at least this weight.
inline constexpr double norm_weight_if_unexplained = 0.3;
/// In that search an axis counts as having at least this share of an even part of the norm.
inline constexpr double least_blamed_axis = 0.1;
/// A surplus is flat if it has less than the first share of one with a further variable. Below the
/// second it vanishes, which a mere symmetry of a random field does not bring about.
inline constexpr double flat_share = 1e-3, vanishing_share = 1e-8;
/// What is learned about a kind of step, or about one variable's pairs, is drawn toward nothing by
/// so many imagined surpluses that matched their forecasts.
inline constexpr double matches_of_a_step = 0.5;
inline constexpr double matches_of_a_variable = 1;
/// That other variables do not interact says little of one that has no pair yet. Its pairs are
/// forecast to be at least this times the product of their axes.
inline constexpr double least_untried_coupling = 0.01;
/// At the outer nodes of a normal's level 1, x² is this many times its mean.
inline constexpr double corner_per_variable = 3;
/// Only so many variables, the most important, form pairs. Those pairs alone take 32,000 calls.
inline constexpr std::size_t most_paired_variables = 128;
}  // namespace forecast

}  // namespace mobiq::tuning
