// The structure of a network's sparse Cholesky factor, which all samples share. Unknowns are
// numbered in their order of elimination.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "pde/mesh/grid.hpp"

namespace mobiq::pde {

/// A row of a panel this wide fits in registers.
inline constexpr std::uint32_t max_panel_width = 8;

/// The symbolic factorisation: where each entry of the factor is stored, and which edge feeds it.
struct Elimination {
  using Visit = std::function<void(std::size_t neighbour, std::size_t edge)>;
  using ForEachNeighbour = std::function<void(std::uint32_t node, const Visit&)>;

  /// `order` has the free ones among so many nodes.
  Elimination(std::size_t node_count, std::vector<std::uint32_t> order,
              const ForEachNeighbour& for_each_neighbour);
  explicit Elimination(const Grid& grid);

  /// Consecutive columns with the same rows below them. In the factor it is a square of `width`
  /// and then `height` more rows, row by row from `start`.
  struct Panel {
    std::uint32_t first_unknown, width, height, start, first_row;
  };
  /// A row below a panel. Eliminating the panel links its unknown to that of the i-th row after
  /// it, counted from 0, in the entry `column + offsets[first_offset + i]` of the factor.
  struct Row {
    std::uint32_t unknown, column, first_offset;
  };
  /// An edge between free nodes.
  struct Link {
    std::uint32_t edge, entry;
  };
  /// An edge to a fixed node.
  struct Anchor {
    std::uint32_t edge, unknown, fixed_node;
  };

  /// The node of each unknown.
  std::vector<std::uint32_t> nodes;
  std::vector<Panel> panels;
  std::vector<Row> rows;
  std::vector<std::uint32_t> offsets;
  std::vector<Link> links;
  std::vector<Anchor> anchors;
  std::size_t entries = 0;
};

}  // namespace mobiq::pde
