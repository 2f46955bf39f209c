#pragma once

#include <cstdint>
#include <vector>

namespace mobiq {

/// Triangles or tetrahedra, at whose vertices a field is given.
struct FieldMesh {
  /// 2 or 3; or 0 for a field on a uniform grid, which has no mesh.
  std::size_t dim = 0;
  /// `dim` coordinates for each vertex.
  std::vector<double> points{};
  /// `dim` + 1 vertices for each cell, counted from 0.
  std::vector<std::uint64_t> cells{};

  /// Whether the arrays fit each other and so many vertices.
  bool fits(std::size_t vertices) const {
    if ((dim != 2 && dim != 3) || points.size() != dim * vertices || cells.size() % (dim + 1) != 0)
      return false;
    std::uint64_t highest = 0;
    for (const std::uint64_t vertex : cells) highest = vertex > highest ? vertex : highest;
    return highest < vertices;
  }
};

}  // namespace mobiq
