#include "pde/field/coefficient.hpp"

#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/field/coefficient.cpp"
#include <hwy/foreach_target.h>

#include "simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

using CoefficientCells = std::span<const pde::CoefficientSampler::Cell>;

/// Sums and differences of the even and odd parts give the field in each image of the corner.
template <std::size_t Images>
void unfold_images(const Columns& sums, CoefficientCells cells, bool lognormal,
                   std::size_t first_lane, pde::CoefficientBlock& out) {
  const double* parts = sums[0] + first_lane;
  const std::size_t between_groups = sums.nodes(0).stride();
  double* const to = out.cells[0] + first_lane;
  Vec least = splat(infinity), most = splat(-infinity);
  for (std::size_t first = 0; first < cells.size(); first += Images, parts += pde::block) {
    Vec field[Images];
    for (std::size_t g = 0; g < Images; ++g) field[g] = load(parts + g * between_groups);
    for (std::size_t bit = 1; bit < Images; bit *= 2) {
      for (std::size_t g = 0; g < Images; ++g) {
        if ((g & bit) != 0) continue;
        const Vec even = field[g], odd = field[g | bit];
        field[g] = even + odd;
        field[g | bit] = even - odd;
      }
    }
    for (std::size_t g = 0; g < Images; ++g) {
      const auto [mean, place] = cells[first + g];
      const Vec value = lognormal ? splat(mean) * exp(field[g]) : splat(mean) + field[g];
      store(value, to + place * pde::block);
      least = hn::Min(least, value);
      most = hn::Max(most, value);
    }
  }
  store(least, out.least.data() + first_lane);
  store(most, out.most.data() + first_lane);
}

void unfold(const Columns& sums, CoefficientCells cells, bool lognormal,
            pde::CoefficientBlock& out) {
  const std::size_t images = sums.columns();
  for (std::size_t lane = 0; lane < pde::block; lane += lanes) {
    if (images == 1) unfold_images<1>(sums, cells, lognormal, lane, out);
    if (images == 2) unfold_images<2>(sums, cells, lognormal, lane, out);
    if (images == 4) unfold_images<4>(sums, cells, lognormal, lane, out);
    if (images == 8) unfold_images<8>(sums, cells, lognormal, lane, out);
  }
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(unfold);

namespace pde {

CoefficientSampler::CoefficientSampler(std::shared_ptr<const Expansion> expansion,
                                       CoefficientForm form, std::size_t cells,
                                       const std::vector<double>& mean)
    : field_(std::make_shared<const FieldSampler>(
          std::move(expansion), std::array<Sites, 3>{{{cells}, {cells}, {cells}}})),
      form_(form),
      with_ring_(cube(field_->expansion().dim, cells + 2)) {
  const std::size_t dim = field_->expansion().dim;
  cells_.reserve(volume(field_->corner()) * field_->expansion().groups.size());
  for_each_index({}, field_->corner(), [&](const Index& in_corner) {
    for (std::size_t image = 0; image < field_->expansion().groups.size(); ++image) {
      const Index at = field_->reflected(in_corner, image);
      Index shifted = at;
      for (std::size_t axis = 0; axis < dim; ++axis) ++shifted[axis];
      cells_.push_back({mean[place_in(cube(dim, cells), at)], place_in(with_ring_, shifted)});
    }
  });
}

CoefficientSampler::CoefficientSampler(std::shared_ptr<const PointField> field, const Grid& grid,
                                       const std::vector<double>& mean)
    : at_points_(std::move(field)),
      form_(CoefficientForm::lognormal),
      with_ring_(cube(grid.dim, grid.cells + 2)) {
  for_each_index({}, cube(grid.dim, grid.cells), [&](Index at) {
    for (std::size_t axis = 0; axis < grid.dim; ++axis) ++at[axis];
    cells_.push_back({mean[cells_.size()], place_in(with_ring_, at)});
  });
}

CoefficientBlock CoefficientSampler::make_block() const {
  if (at_points_)
    return {Columns(1, volume(with_ring_) * block), {}, {}, {}, {}, at_points_->make_scratch()};
  return {Columns(1, volume(with_ring_) * block),
          {},
          {},
          Columns(field_->expansion().groups.size(), volume(field_->corner()) * block),
          field_->make_scratch()};
}

void CoefficientSampler::sample(const Nodes& nodes, std::size_t first, std::size_t count,
                                CoefficientBlock& out) const {
  if (at_points_) {
    at_points_->sample(nodes, first, count, out.at_points);
  } else {
    field_->sum_groups(nodes, first, count, out.group_sums, out.scratch);
  }
  const Columns& sums = at_points_ ? out.at_points.values : out.group_sums;
  HWY_DYNAMIC_DISPATCH(unfold)(sums, cells_, form_ == CoefficientForm::lognormal, out);
}

}  // namespace pde
}  // namespace mobiq
#endif
