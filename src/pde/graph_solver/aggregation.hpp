// The coarser networks of multigrid by aggregation (Notay, Electronic Transactions on Numerical
// Analysis 37, 2010). Nodes are joined by their typical conductances, so all samples share them,
// and a coarse conductance is a sum of fine ones.
#pragma once

#include <optional>

#include "pde/graph_solver/graph.hpp"

namespace mobiq::pde {

struct AggregationLevel {
  /// An edge that lies within one node of the next level, or a node that has none.
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  /// A level has only free nodes. Its *weights* are the conductances of its edges, and then one
  /// from each node to the ground. The edges from node i to lower ones start at `first[i]`.
  std::vector<std::uint32_t> first, lower;
  /// What each node and each weight of the finer network becomes here.
  std::vector<std::uint32_t> node_of, weight_of;

  std::size_t nodes() const { return first.size() - 1; }
  std::size_t weights() const { return lower.size() + nodes(); }
};

struct Aggregation {
  /// The first level has the `free` nodes.
  Aggregation(std::size_t dim, const std::vector<Point>& places, const std::vector<EdgeEnds>& edges,
              const std::vector<double>& typical_conductances,
              const std::vector<std::uint32_t>& free);

  std::vector<AggregationLevel> levels;
  /// Of the last level, whose weights are its edges.
  Elimination coarsest;
};

}  // namespace mobiq::pde
