#include "pde/point_field/grid_interpolation.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/point_field/grid_interpolation.cpp"
#include <hwy/foreach_target.h>

#include "simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

using CubicWeights = std::array<std::array<double, 4>, 3>;

template <std::size_t Axis>
HWY_INLINE Vec cubic_along(const double* first, const pde::Index& strides,
                           const CubicWeights& weights) {
  Vec sum = splat(0);
  for (std::size_t i = 0; i < 4; ++i, first += strides[Axis] * pde::block) {
    if constexpr (Axis == 0) {
      sum = fused(splat(weights[0][i]), load(first), sum);
    } else {
      sum = fused(splat(weights[Axis][i]), cubic_along<Axis - 1>(first, strides, weights), sum);
    }
  }
  return sum;
}

template <std::size_t Dim>
void add_cubics(std::span<const pde::GridInterpolation::Site> sites, const pde::Index& strides,
                const double* grid, double* out) {
  constexpr double sixth = 1.0 / 6;
  for (const auto& [first, offset] : sites) {
    CubicWeights weights{};
    for (std::size_t axis = 0; axis < Dim; ++axis) {
      const double t = offset[axis], early = t * (t - 1), late = (t - 2) * (t - 3);
      weights[axis] = {-sixth * (t - 1) * late, 0.5 * t * late, -0.5 * early * (t - 3),
                       sixth * early * (t - 2)};
    }
    for (std::size_t lane = 0; lane < pde::block; lane += lanes, out += lanes)
      store(load(out) + cubic_along<Dim - 1>(grid + first * pde::block + lane, strides, weights),
            out);
  }
}

void add_interpolated(std::size_t dim, std::span<const pde::GridInterpolation::Site> sites,
                      const pde::Index& strides, const double* grid, double* out) {
  if (dim == 1) add_cubics<1>(sites, strides, grid, out);
  if (dim == 2) add_cubics<2>(sites, strides, grid, out);
  if (dim == 3) add_cubics<3>(sites, strides, grid, out);
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(add_interpolated);

pde::GridInterpolation::GridInterpolation(const Box& box, const Index& cells,
                                          std::span<const Point> points)
    : dim_(box.dim), strides_{1, cells[0] + 1, (cells[0] + 1) * (cells[1] + 1)} {
  sites_.reserve(points.size());
  for (const Point& point : points) {
    Site& site = sites_.emplace_back();
    for (std::size_t axis = 0; axis < dim_; ++axis) {
      const auto count = static_cast<double>(cells[axis]);
      const double place = (point[axis] - box.low[axis]) / box.side(axis) * count;
      const double first = std::clamp(std::floor(place) - 1, 0.0, count - 3);
      site.first += static_cast<std::size_t>(first) * strides_[axis];
      site.offset[axis] = place - first;
    }
  }
}

void pde::GridInterpolation::add(const double* grid, double* out) const {
  HWY_DYNAMIC_DISPATCH(add_interpolated)(dim_, sites_, strides_, grid, out);
}

}  // namespace mobiq
#endif
