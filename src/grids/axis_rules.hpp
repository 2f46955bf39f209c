// The sequence of rules along one variable of a sparse grid. Level 0 is one node in the middle. A
// weight with Gauss rules goes on with those while they converge fast. Then, and for every other
// weight, come the paper's Möbius rules with 3^k midpoints, which are nested.
#pragma once

#include <map>
#include <memory>

#include "grids/gauss_rules.hpp"
#include "mobiq/maps/weight.hpp"

namespace mobiq {

/// One level of an axis. Its rule projects a function on the weight's orthonormal polynomials, and
/// the coefficient of degree 0 is the integral.
struct AxisLevel {
  /// The axis's nodes that this level is the first to use.
  std::size_t first_node = 0, end_node = 0;
  /// The nodes of its rule, as indices among the axis's, and their weights.
  std::vector<std::size_t> nodes;
  std::vector<long double> weights;
  /// The highest degree that it projects on.
  unsigned degree = 0;
  /// The nodes of this level and the one before.
  std::vector<std::size_t> stencil;
  /// Empty until `AxisRules::differences` is asked, since many levels are offered and never used.
  std::shared_ptr<std::vector<double>> differences = std::make_shared<std::vector<double>>();
  /// The midpoints of a Möbius rule, with those that are too light to keep; 0 for a Gauss rule.
  std::size_t mobius_points = 0;

  std::size_t new_nodes() const { return end_node - first_node; }
};

class AxisRules {
 public:
  /// What has been worked out so far. The axes of a grid share one.
  struct Cache {
    /// By family and shape, or else by law.
    std::map<std::pair<const void*, ShapeParameters>, std::vector<Quadrature>> gauss_rules;
    /// A level and its new nodes, by weight and by the `mobius_points` of the levels up to it.
    std::map<std::pair<const Density*, std::vector<std::size_t>>,
             std::pair<AxisLevel, std::vector<double>>>
        levels;
  };

  /// The weight must have a finite mass.
  AxisRules(Weight weight, std::shared_ptr<Cache> cache);

  const Density& density() const { return weight_.density(); }
  const std::vector<AxisLevel>& levels() const { return levels_; }
  double node(std::size_t index) const { return nodes_[index]; }
  /// Row k, applied to the values on the level's stencil, gives its coefficient of degree k less
  /// that of the level before.
  const std::vector<double>& differences(std::size_t level) const;
  /// The first level that uses this node.
  unsigned level_of(std::size_t node) const;

  /// Appends a level, or returns false if there are no more. `slow` says that the last two levels
  /// have gained little, which on an unbounded range ends the Gauss rules.
  bool add_level(bool slow);
  /// Forgets the levels past the first `count`.
  void keep_levels(std::size_t count);

 private:
  struct Rule {
    std::vector<double> nodes;
    std::vector<long double> weights;
    unsigned degree = 0;
    std::size_t mobius_points = 0;
  };

  Rule gauss_level(std::size_t level) const;
  Rule mobius_level(std::size_t points) const;
  /// Appends the next Gauss rule, or the Möbius rule with so many points if they are not 0.
  void append(std::size_t mobius_points);
  /// Also adds the rule's new nodes to the axis.
  AxisLevel level_for(const Rule& rule);
  void add_projection(const AxisLevel& of, long double sign, const AxisLevel& level,
                      std::vector<long double>& rows) const;

  Weight weight_;
  std::shared_ptr<Cache> cache_;
  std::vector<double> nodes_;
  std::vector<AxisLevel> levels_;
};

}  // namespace mobiq
