#pragma once

#include "mobiq/approximation/approximation.hpp"
#include "mobiq/maps/coordinate_map.hpp"

namespace mobiq {

/// The Möbius map of an approximation, from u on the circle [0, 1) to x, and its weight w.
class CircleMap {
 public:
  /// Throws InputError if an option is out of range.
  explicit CircleMap(ApproximationOptions options);

  /// With the scale and centre set.
  const ApproximationOptions& options() const { return options_; }
  double centre() const { return map_.centre; }
  double scale() const { return map_.scale; }
  /// The x that is so many scales from the centre.
  double at_scales(double scales) const { return map_.centre + map_.scale * scales; }
  /// The x of u = j / n, for j from 1 to n - 1.
  double node(std::size_t j) const;
  /// u - 1/2 for the u that maps to x.
  double offset(double x) const;
  /// w^(1/p), for the weight of mass 1; 0 where that is below `least_root`.
  std::vector<double> roots(std::span<const double> x) const;
  double least_root() const { return least_root_; }

 private:
  ApproximationOptions options_;
  CoordinateMap map_;
  double least_root_;
};

}  // namespace mobiq
