#pragma once

#include <algorithm>
#include <span>

#include "pde/mesh/space_formula.hpp"

namespace mobiq::pde {

/// A box along the axes. Those from `dim` on do not count.
struct Box {
  std::size_t dim = 1;
  Point low{0, 0, 0}, high{1, 1, 1};

  /// `points` is not empty.
  static Box around(std::size_t dim, std::span<const Point> points) {
    Box box{dim, points[0], points[0]};
    for (const Point& point : points) box.include(point);
    return box;
  }

  void include(const Point& point) {
    for (std::size_t axis = 0; axis < dim; ++axis) {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  }
  double side(std::size_t axis) const { return high[axis] - low[axis]; }
  double longest_side() const {
    return std::max({side(0), dim > 1 ? side(1) : 0, dim > 2 ? side(2) : 0});
  }
};

}  // namespace mobiq::pde
