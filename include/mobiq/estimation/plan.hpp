// What the pilot decides. Most users only pass a plan from `Result::plan` to `Job::plan`.
//
// A *term* of the quadrature sum is f(x) w, the model's value at a node times the node's weight.
// Sizes here are for weights ρ scaled to mass 1, so that the mean of w is 1.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mobiq/maps/coordinate_map.hpp"
#include "mobiq/rules/rule.hpp"

namespace mobiq {

/// A polynomial with mean 0 that is subtracted from an output to reduce its variance. It is a sum
/// of products of the weights' orthonormal polynomials, in the variables before any rotation.
struct ControlVariate {
  /// The orthonormal polynomial of this degree, 1 or more, in this variable.
  struct Factor {
    std::size_t variable = 0;
    unsigned degree = 1;
    auto operator<=>(const Factor&) const = default;
  };
  /// A product of factors in different variables.
  using Term = std::vector<Factor>;

  /// The products, which all outputs share; empty if there is no control variate.
  std::vector<Term> terms;
  /// `coefficients[k][t]` multiplies `terms[t]` for output k. The list is empty for an output
  /// without a control variate.
  std::vector<std::vector<double>> coefficients;
  bool operator==(const ControlVariate&) const = default;
};

/// A point of the tail distribution of the terms, as the pilot measured it: terms with |f w| of at
/// least `size` contribute `part` to the integral.
struct LargeTerms {
  double size = 0;
  double part = 0;
  bool operator==(const LargeTerms&) const = default;
};

/// How a run gets its nodes and weights, and what the pilot learned for its error bars. It is fixed
/// before the points that it governs, so the replicates are independent and identically
/// distributed.
struct Plan {
  /// The points in the unit cube.
  Rule rule;
  /// Whether each replicate gets a random shift: modulo 1 for a lattice, digital for a net. Without
  /// it the rule is deterministic, and there is one replicate.
  bool shift = true;
  /// Whether each replicate of a net also gets a linear matrix scramble.
  bool scramble = false;
  /// `maps[j]` turns coordinate j of the rule into a variable. The most important variables come
  /// first, since a rule's first coordinates are its best.
  std::vector<CoordinateMap> maps;
  /// The rotation, as Householder reflections I - 2 v v' with unit vectors v of length d. They act
  /// on the standardised normal variables, the last one first. The list is empty without a
  /// rotation.
  std::vector<std::vector<double>> reflections;
  ControlVariate control_variate;
  /// Whether the estimate is Σ f w / Σ w, not Σ f w / n.
  bool normalise = true;
  /// The model is not called at a node whose weight w is below this.
  double min_weight = 1e-200;
  /// The first n at which the run makes an estimate; each further n is twice the last.
  std::uint64_t first_points = 64;
  /// If a built-in lattice had too few coordinates, this is how many it had; the further components
  /// are pseudo-random, and the run warns of that. Otherwise it is 0.
  std::size_t searched_dim = 0;
  /// For each output, the part of the integral that the pilot found where the run is unlikely to
  /// put a node. The run is unreliable if that is over two standard errors. The list is empty if
  /// the part is negligible for all outputs.
  std::vector<double> unseen;
  /// For each output, the tail of its terms by falling size; it may be empty. If a run's largest
  /// term is below half of a `size`, it has missed that `part`, and its error bar allows for that.
  std::vector<std::vector<LargeTerms>> large_terms{};
  /// For each output, the largest jump in its terms along the *transect*, a closed line through the
  /// cube that the pilot samples. The list is empty if there was no transect.
  std::vector<double> jumps{};
  /// The number of points on the transect, or 0.
  std::uint64_t transect_points = 0;
  /// For each output, the highest order ξ of a pole on the transect, near which the terms grow like
  /// distance^-ξ; 0 if there is none. The variance is infinite from ξ = 1/2.
  std::vector<double> pole_orders{};
  /// For each output, a bound on the error from stopping at `CoordinateMap::limits`, short of the
  /// ends of the variables' ranges. The largest double marks an integral that seems to diverge
  /// there. The list is empty if neither applies.
  std::vector<double> end_errors{};
  bool operator==(const Plan&) const = default;
};

}  // namespace mobiq
