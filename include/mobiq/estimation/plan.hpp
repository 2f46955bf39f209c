#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mobiq/maps/coordinate_map.hpp"
#include "mobiq/rules/rule.hpp"

namespace mobiq {

/// A polynomial with mean 0 that is subtracted from each output. Its terms are products of the
/// orthonormal polynomials of the weights, in the variables before any rotation.
struct ControlVariate {
  struct Factor {
    std::size_t variable = 0;
    unsigned degree = 1;
    auto operator<=>(const Factor&) const = default;
  };
  using Term = std::vector<Factor>;

  std::vector<Term> terms;
  /// For each output, one for each term; none if that output goes without.
  std::vector<std::vector<double>> coefficients;
  bool operator==(const ControlVariate&) const = default;
};

/// How a run gets its nodes and weights. It is fixed before the points that it governs, so the
/// replicates are independent and identically distributed.
struct Plan {
  Rule rule;
  /// Without a shift the rule is deterministic, and there is one replicate.
  bool shift = true;
  bool scramble = false;
  /// One for each coordinate of the rule, the most important first.
  std::vector<CoordinateMap> maps;
  /// Unit vectors v. The standardised normal variables go through I - 2 v v' for each, last first.
  std::vector<std::vector<double>> reflections;
  ControlVariate control_variate;
  /// Divides by the sum of the weights, not by the number of points.
  bool normalise = true;
  /// The model is not called at nodes of lower weight, where the mean weight is 1.
  double min_weight = 1e-200;
  /// The first n of the history; each further one is twice the last.
  std::uint64_t first_points = 64;
  /// The rule's coordinates from this one on were not searched for; 0 if all were.
  std::size_t searched_dim = 0;
  /// For each output, the part of the integral that the pilot found where the run is unlikely to
  /// put a node, for weights of mass 1. Empty if that is negligible for all.
  std::vector<double> unseen;
  /// For each output, the largest jump in its terms that the pilot found along a line through the
  /// cube, and the number of points on that line. Empty and 0 if the pilot did not look.
  std::vector<double> jumps{};
  std::uint64_t transect_points = 0;
  /// For each output, a bound on the error from stopping short of the ends of the variables'
  /// ranges, for weights of mass 1. Empty if the pilot did not look.
  std::vector<double> end_errors{};
  bool operator==(const Plan&) const = default;
};

}  // namespace mobiq
