// The structure of a network's sparse Cholesky factor, which all samples share. Unknowns are
// numbered in their order of elimination. After them come the *ground*, which stands for all fixed
// nodes, and the *terminals*, each a right-hand side that is carried along as if it were a node. A
// link to one of those is a *tap*.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "pde/mesh/grid.hpp"

namespace mobiq::pde {

/// A row of a panel this wide fits in registers.
inline constexpr std::uint32_t max_panel_width = 8;
/// So many panels of a separator, a *gang*, update the later columns together. More would not
/// stay in the second cache.
inline constexpr std::uint32_t max_gang = 3;
/// Offsets count in eighths of an entry, which a CPU can scale to bytes as it loads.
inline constexpr std::uint32_t offset_unit = 8;
inline constexpr std::uint32_t no_tap = ~std::uint32_t{0};

/// The routine that eliminates a panel. Most panels are a single *short* column, on which loops
/// would cost more than the arithmetic, so each such shape has its own.
struct KernelShape {
  /// A short column fits in registers.
  static constexpr std::uint32_t max_conducting = 12, max_terminals = 2;
  static constexpr std::uint32_t short_count = 2 * (max_conducting + 1) * (max_terminals + 1);
  static constexpr std::uint32_t count = short_count + max_panel_width;

  /// It is 0 for a short column, which the other members describe.
  std::uint32_t width = 0;
  /// No earlier column updates a leaf.
  bool is_leaf = false;
  std::uint32_t conducting = 0, terminals = 0;

  constexpr std::uint32_t number() const {
    if (width > 0) return short_count + width - 1;
    return 2 * (conducting * (max_terminals + 1) + terminals) + (is_leaf ? 1 : 0);
  }
  static constexpr KernelShape numbered(std::uint32_t number) {
    if (number >= short_count) return {number - short_count + 1};
    return {0, number % 2 == 1, number / 2 / (max_terminals + 1), number / 2 % (max_terminals + 1)};
  }
};

/// For each terminal, the free nodes that it taps.
using Terminals = std::vector<std::vector<std::uint32_t>>;

/// The symbolic factorisation: where each entry of the factor is stored, and what feeds it.
struct Elimination {
  using Visit = std::function<void(std::size_t neighbour, std::size_t edge)>;
  using ForEachNeighbour = std::function<void(std::uint32_t node, const Visit&)>;

  Elimination() = default;
  /// `order` has the free ones among so many nodes. With terminals, only the links between them are
  /// wanted. The factor is then not kept, and the few panels in use at a time stay in the cache.
  Elimination(std::size_t node_count, std::vector<std::uint32_t> order,
              const ForEachNeighbour& for_each_neighbour, const Terminals& terminals = {});
  explicit Elimination(const Grid& grid, const Terminals& terminals = {});

  /// Consecutive columns with the same rows below them. In the factor it is a square of `width`
  /// and then `height` more rows, row by row from `start`. The first `conducting` of those are
  /// unknowns or the ground.
  struct Panel {
    std::uint32_t first_unknown, width, height, conducting, start = 0, first_row = 0;
    /// Its sources in `script`, up to `first_target`. A short leaf has one for each row, and other
    /// panels have each with its offset. Then a short column has the offset of the entry that links
    /// each row to each later one.
    std::uint32_t first_word = 0, first_target = 0;
    /// The rows whose columns it updates by itself, and the size of the gang that it ends, if any.
    std::uint32_t updated = 0, ends_gang = 0;
    std::uint32_t kernel = 0;
    /// Whether the last conducting row is the ground.
    bool is_grounded = false;
  };
  /// A row below a panel. Unless that is short, eliminating it links the row's unknown to that of
  /// the i-th row after it, counted from 0, in the entry `offsets[first_offset + i]` past `column`.
  struct Row {
    std::uint32_t unknown, column, first_offset;
  };
  /// An edge to a fixed node, which is part of a tap to the ground.
  struct Anchor {
    std::uint32_t edge, node, fixed_node, tap;
  };

  bool keeps_factor() const { return terminal_count == 0; }
  /// The entry that links the first terminal to another. The terminals' square comes first.
  std::size_t link_to_terminal(std::size_t other) const {
    return (other + 1) * (terminal_count + 1) + 1;
  }

  /// The node of each unknown.
  std::vector<std::uint32_t> nodes;
  std::vector<Panel> panels;
  std::vector<Row> rows;
  std::vector<std::uint32_t> offsets;
  /// A source is twice the number of an edge, or one more than twice that of a tap.
  std::vector<std::uint32_t> script;
  std::vector<Anchor> anchors;
  /// The terminals' taps come in the order given, and then the ground's.
  std::size_t taps = 0;
  std::size_t terminal_count = 0, entries = 0;
};

}  // namespace mobiq::pde
