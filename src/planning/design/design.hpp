// Plans from a few choices: those that the user made, those that the pilot tries.
#pragma once

#include "planning/design/axis.hpp"
#include "problem/problem.hpp"
#include "sampling/rotation.hpp"

namespace mobiq {

/// The first n of every embedded rule's history.
inline constexpr std::uint64_t first_history_points = 64;

/// Variables, perhaps rotated, and how much each matters.
struct Basis {
  Reflections reflections;
  /// They add up to 1.
  std::vector<double> importance;
  /// The variables, the most important first.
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

struct Design {
  Basis basis;
  /// How many of the variables that have an axis get the Möbius map.
  std::size_t mobius = 0;
  /// Multiplies the usual c.
  double width = 1;
  /// The most important other normal variable is drawn this much wider than its weight, as a share
  /// of the deviation, and less important ones less so. That tames growth in the tails.
  double stretch = 0;
  /// They move the Möbius map, or the normal that a variable is drawn from.
  std::vector<Recentring> recentrings;
  /// 0 for a lattice, or the order of a net.
  unsigned net_order = 0;
  bool scramble = false;
};

/// The design that the user's options and a rule of thumb give, with the variables as they come.
Design default_design(const Problem& problem);

/// Scrambled Sobol' points, where there are enough coordinates, with the inverse CDF.
Design standard_design(const Problem& problem, const Basis& basis);

/// `design`, changed where the user's options say otherwise.
Design within_options(const Problem& problem, Design design);

/// The variables of `basis` that can have the Möbius map and matter by at least `least`.
std::size_t mappable_variables(const Basis& basis, double least = 0);

/// The plan with a built-in embedded rule, as the pilot tries it. The user's --scale and --centre
/// take precedence over the design's.
Plan trial_plan(const Problem& problem, const Design& design);

/// The same with the rule of the run: the user's, or a lattice built for an exact n.
Plan plan_from_design(const Problem& problem, const Design& design);

}  // namespace mobiq
