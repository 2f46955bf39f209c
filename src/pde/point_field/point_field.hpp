// A spatial field at given points, on one level. Its parts are summed on even grids, and
// interpolated from those.
#pragma once

#include "pde/field/field_sampler.hpp"
#include "pde/point_field/grid_interpolation.hpp"
#include "pde/point_field/spatial_field.hpp"

namespace mobiq::pde {

class PointField {
 public:
  /// Working memory, of which each thread needs its own.
  struct Scratch {
    /// A block for each point, and then for each measured one.
    Columns values;
    Columns variables{}, group_sums{}, grid{}, rough{}, kriging{};
    FieldSampler::Scratch sampler{};
  };

  /// Throws InputError if it needs too much memory.
  PointField(std::shared_ptr<const SpatialField> field, std::size_t level,
             std::vector<Point> points);

  std::size_t size() const { return size_; }
  Scratch make_scratch() const;
  /// Sets `scratch.values` for the `count` nodes from `first` on, whose last columns are the
  /// field's variables. The last node is repeated to fill the block.
  void sample(const Nodes& nodes, std::size_t first, std::size_t count,
              const Scratch& scratch) const;

  /// Estimates the multiply-adds for one sample, without making the level.
  static double operations(const SpatialField& field, std::size_t level, double points);

 private:
  void set_expansion(const std::vector<Point>& points);
  void make_room_for_grid(Scratch& scratch) const;
  void sum_on_grid(const double* variables, const Scratch& scratch) const;
  void condition(const double* errors, const Scratch& scratch) const;

  std::shared_ptr<const SpatialField> field_;
  std::size_t size_, with_measured_;
  Index vertices_{1, 1, 1};
  std::optional<FieldSampler> sampler_;
  std::optional<GridInterpolation> from_expansion_, from_rough_;
  /// For few points, each one's values of the modes, which are quicker than the grid.
  std::vector<double> table_;
  std::optional<RoughLevel> rough_;
  std::vector<double> correlations_;
};

}  // namespace mobiq::pde
