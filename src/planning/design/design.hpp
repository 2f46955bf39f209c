// A design is the short description of a plan that the planner varies and compares. A plan is a
// design worked out in full: the rule, and each variable's map with its centre and scale.
#pragma once

#include "planning/design/axis.hpp"
#include "problem/problem.hpp"
#include "sampling/rotation.hpp"

namespace mobiq {

/// The first n at which a run records an estimate; it records one at each doubling from there.
inline constexpr std::uint64_t first_history_points = 64;

/// The coordinates that a design works in: the variables, perhaps rotated, and what is known of
/// each.
struct Basis {
  /// The rotation of the normal variables; empty for none.
  Reflections reflections;
  /// Each variable's share of the variation of the outputs. They add up to 1.
  std::vector<double> importance;
  /// The variables, the most important first. They get the rule's coordinates in this order, since
  /// the leading coordinates are the most even.
  std::vector<std::size_t> order;
  Axes axes;
};

/// `importance` need not add up to 1. Equal ones keep their order, and all 0 is all equal.
Basis make_basis(Axes axes, std::vector<double> importance, Reflections reflections = {});

/// Where the mass of the integrand lies in one variable, if that is not where the weight's does.
struct Recentring {
  std::size_t variable = 0;
  /// On the variable's axis.
  double centre = 0;
  /// As a multiple of the axis's scale.
  double width = 1;
};

/// The choices that make a plan. Variables that get no Möbius map get the inverse CDF, on a lattice
/// after the tent map unless a stretch has made them periodic.
struct Design {
  Basis basis;
  /// The Möbius map goes to this many of the variables that have an axis, in the basis's order. A
  /// variable whose weight has infinite mass gets it in any case.
  std::size_t mobius = 0;
  /// Multiplies the scale c of every Möbius map.
  double width = 1;
  /// Importance sampling for the normal variables without the Möbius map: the most important is
  /// drawn 1 + `stretch` times as wide as its weight, and the others less so. That tames an f that
  /// grows in the tails.
  double stretch = 0;
  /// Each moves and scales a Möbius map, or moves the normal that a variable is drawn from.
  std::vector<Recentring> recentrings;
  /// 0 for a rank-1 lattice, or the interlacing order of a Sobol' net.
  unsigned net_order = 0;
  bool scramble = false;
};

/// The design for a run without a pilot: a lattice, with the Möbius map on the first few variables,
/// more for a larger n.
Design default_design(const Problem& problem);

/// The safe design that others must beat: scrambled Sobol' points with the inverse CDF. Past the
/// dimensions that Sobol' points have, it is a lattice.
Design standard_design(const Problem& problem, const Basis& basis);

/// `design`, changed where the user's options say otherwise.
Design within_options(const Problem& problem, Design design);

/// Counts the variables that have an axis and an importance of at least `least`.
std::size_t mappable_variables(const Basis& basis, double least = 0);

/// Whether the Möbius map has every variable that matters, which allows a high rate.
bool is_all_mobius(const Design& design);

/// The plan with a built-in embedded rule, as the pilot tries it. The user's scale and centre
/// take precedence over the design's.
Plan trial_plan(const Problem& problem, const Design& design);

/// The same with the rule of the run: the user's, or a lattice built for an exact n.
Plan plan_from_design(const Problem& problem, const Design& design);

}  // namespace mobiq
