#pragma once

#include <array>
#include <cstddef>

#include "mobiq/core/batch.hpp"

namespace mobiq::pde {

/// Samples go through in blocks of this many. A block holds their values side by side, for one
/// cell or node after another.
inline constexpr std::size_t block = batch_padding;

/// Along x, y and z.
using Index = std::array<std::size_t, 3>;

constexpr std::size_t volume(const Index& shape) { return shape[0] * shape[1] * shape[2]; }

/// `side` along the first `dim` axes, and 1 along the others.
constexpr Index cube(std::size_t dim, std::size_t side) {
  return {side, dim > 1 ? side : 1, dim > 2 ? side : 1};
}

constexpr std::size_t place_in(const Index& shape, const Index& at) {
  return at[0] + shape[0] * (at[1] + shape[1] * at[2]);
}

/// Visits the indices from `first` up to `end`, x fastest.
template <class Visit>
void for_each_index(const Index& first, const Index& end, const Visit& visit) {
  for (std::size_t z = first[2]; z < end[2]; ++z) {
    for (std::size_t y = first[1]; y < end[1]; ++y) {
      for (std::size_t x = first[0]; x < end[0]; ++x) visit(Index{x, y, z});
    }
  }
}

/// The nodes of an even mesh and the edges between them. A node is free unless it is on a side
/// where u is given.
struct Grid {
  std::size_t dim = 1;
  std::size_t cells = 1;
  /// Side 2 a is the low end of axis a, and side 2 a + 1 the high end.
  std::array<bool, 6> fixed{};

  Index shape() const { return cube(dim, cells + 1); }
  std::size_t nodes() const { return volume(shape()); }
  std::size_t node(const Index& at) const { return place_in(shape(), at); }
  std::size_t stride(std::size_t axis) const {
    return volume(cube(axis + 1, cells + 1)) / (cells + 1);
  }
  /// From `node` to the next one along `axis`.
  std::size_t edge(std::size_t node, std::size_t axis) const { return node * dim + axis; }

  Index first_free() const {
    Index first{};
    for (std::size_t axis = 0; axis < dim; ++axis) first[axis] = fixed[2 * axis] ? 1 : 0;
    return first;
  }
  Index end_free() const {
    Index end = shape();
    for (std::size_t axis = 0; axis < dim; ++axis) end[axis] -= fixed[2 * axis + 1] ? 1 : 0;
    return end;
  }
  bool is_on_fixed(std::size_t side, const Index& at) const {
    return side < 2 * dim && fixed[side] && at[side / 2] == side % 2 * cells;
  }
  std::size_t fixed_sides_at(const Index& at) const {
    std::size_t count = 0;
    for (std::size_t side = 0; side < 2 * dim; ++side) count += is_on_fixed(side, at) ? 1 : 0;
    return count;
  }

  template <class Visit>
  void for_each_on_side(std::size_t side, const Visit& visit) const {
    Index first{}, end = shape();
    first[side / 2] = side % 2 * cells;
    end[side / 2] = first[side / 2] + 1;
    for_each_index(first, end, visit);
  }

  /// Calls `visit(neighbour, edge)`.
  template <class Visit>
  void for_each_neighbour(const Index& at, const Visit& visit) const {
    for (std::size_t axis = 0; axis < dim; ++axis) {
      Index before = at, after = at;
      --before[axis];
      ++after[axis];
      if (at[axis] > 0) visit(before, edge(node(before), axis));
      if (at[axis] < cells) visit(after, edge(node(at), axis));
    }
  }
};

}  // namespace mobiq::pde
