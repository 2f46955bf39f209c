// A network of conductances without the order of a grid.
#pragma once

#include <span>

#include "pde/direct/elimination.hpp"
#include "pde/mesh/space_formula.hpp"

namespace mobiq::pde {

using EdgeEnds = std::array<std::uint32_t, 2>;

class Graph {
 public:
  struct Link {
    std::uint32_t node, edge;
  };

  Graph(std::size_t nodes, const std::vector<EdgeEnds>& edges);

  std::size_t nodes() const { return first_.size() - 1; }
  std::span<const Link> links(std::size_t node) const {
    return {links_.data() + first_[node], links_.data() + first_[node + 1]};
  }

 private:
  std::vector<std::uint32_t> first_;
  std::vector<Link> links_;
};

/// The factor's structure for the `free` nodes, in an order from nested dissection by planes
/// through their `places`. METIS would fill a little less, but takes over SIGTERM and the C
/// library's random numbers.
Elimination elimination_of(const Graph& graph, std::size_t dim, const std::vector<Point>& places,
                           std::vector<std::uint32_t> free, const Terminals& terminals = {});

}  // namespace mobiq::pde
