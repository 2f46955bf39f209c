#pragma once

#include <vector>

#include "pde/point_field/box.hpp"

namespace mobiq::pde {

/// From the vertices of an even grid on a box to any points in it, by cubics along each axis.
class GridInterpolation {
 public:
  /// The first of a point's four vertices along each axis, and its place from there, in cells.
  struct Site {
    std::size_t first;
    Point offset;
  };

  /// The grid has at least three `cells` along each axis.
  GridInterpolation(const Box& box, const Index& cells, std::span<const Point> points);

  /// Adds the values at the points to `out`. Both are blocks, and x varies fastest in `grid`.
  void add(const double* grid, double* out) const;

 private:
  std::size_t dim_;
  Index strides_;
  std::vector<Site> sites_;
};

}  // namespace mobiq::pde
