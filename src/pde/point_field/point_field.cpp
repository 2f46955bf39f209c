#include "pde/point_field/point_field.hpp"

#include <bit>
#include <utility>

#include "core/host.hpp"
#include "core/random.hpp"
#include "core/require.hpp"
#include "pde/field/block_product.hpp"
#include "simd/linear.hpp"

namespace mobiq::pde {
namespace {

/// A larger table would come from memory for each block.
constexpr double most_tabulated = 1 << 22;

/// Cubics on this grid give the shortest mode to about 1e-4, or 1e-3 in three dimensions.
Index expansion_cells(const Expansion& expansion) {
  constexpr std::array<std::size_t, 3> per_function{64, 24, 10}, least{4096, 192, 48},
      most{65536, 1024, 96};
  const std::size_t at = expansion.dim - 1;
  Index cells{1, 1, 1};
  for (std::size_t axis = 0; axis < expansion.dim; ++axis)
    cells[axis] = std::clamp(per_function[at] * expansion.functions[axis], least[at], most[at]);
  return cells;
}

double interpolation_operations(std::size_t dim, double points) {
  return points * static_cast<double>(volume(cube(dim, 4)) + 8);
}

double grid_operations(const Expansion& expansion, double points) {
  const Index cells = expansion_cells(expansion);
  const std::size_t unfolding = 2 * expansion.groups.size();
  return static_cast<double>(volume(cells) * (expansion.functions[0] + unfolding)) +
         interpolation_operations(expansion.dim, points);
}

bool uses_table(const Expansion& expansion, double points) {
  return points * static_cast<double>(expansion.terms) <=
         std::min(grid_operations(expansion, points), most_tabulated);
}

}  // namespace

PointField::PointField(std::shared_ptr<const SpatialField> field, std::size_t level,
                       std::vector<Point> points)
    : field_(std::move(field)), size_(points.size()), with_measured_(size_) {
  const std::size_t measured = field_->kriging ? field_->kriging->data().size() : 0;
  const double numbers = field_->rough ? RoughLevel::numbers(*field_->rough, level) : 0;
  const double bytes =
      8 * ((2 * block + 2) * numbers + static_cast<double>(size_ * (measured + 3 * block)));
  require(bytes <= available_bytes(), "the random field on ", size_, " points needs about ",
          rounded_text(bytes / 1e9, 2), " GB, but the process can have only ",
          rounded_text(available_bytes() / 1e9, 2), " GB; use a coarser mesh or fewer levels");
  if (field_->kriging) {
    correlations_ = field_->kriging->correlations(points);
    for (const FieldValue& value : field_->kriging->data()) points.push_back(value.point);
    with_measured_ = points.size();
  }
  if (field_->expansion) set_expansion(points);
  if (field_->rough)
    from_rough_.emplace(field_->box, rough_.emplace(*field_->rough, level).cells(), points);
}

void PointField::set_expansion(const std::vector<Point>& points) {
  const Expansion& expansion = *field_->expansion;
  const Index cells = expansion_cells(expansion);
  for (std::size_t axis = 0; axis < expansion.dim; ++axis) vertices_[axis] = cells[axis] + 1;
  sampler_.emplace(field_->expansion,
                   std::array<Sites, 3>{{{cells[0], true}, {cells[1], true}, {cells[2], true}}});
  from_expansion_.emplace(field_->box, cells, points);
  if (!uses_table(expansion, static_cast<double>(points.size()))) return;
  Scratch scratch{Columns(1, points.size() * block)};
  make_room_for_grid(scratch);
  const std::size_t terms = expansion.terms;
  table_.resize(points.size() * terms);
  for (std::size_t first = 0; first < terms; first += block) {
    const std::size_t count = std::min(block, terms - first);
    std::vector<double> units(terms * block);
    for (std::size_t i = 0; i < count; ++i) units[(first + i) * block + i] = 1;
    sum_on_grid(units.data(), scratch);
    for (std::size_t point = 0; point < points.size(); ++point)
      std::copy_n(scratch.values[0] + point * block, count, &table_[point * terms + first]);
  }
  sampler_.reset();
  from_expansion_.reset();
}

void PointField::make_room_for_grid(Scratch& scratch) const {
  if (!sampler_) return;
  scratch.group_sums =
      Columns(field_->expansion->groups.size(), volume(sampler_->corner()) * block);
  scratch.grid = Columns(1, volume(vertices_) * block);
  scratch.sampler = sampler_->make_scratch();
}

PointField::Scratch PointField::make_scratch() const {
  Scratch scratch{Columns(1, with_measured_ * block), Columns(1, field_->variables() * block)};
  make_room_for_grid(scratch);
  if (rough_) scratch.rough = rough_->make_scratch();
  if (field_->kriging) scratch.kriging = Columns(1, with_measured_ * block);
  return scratch;
}

void PointField::sum_on_grid(const double* variables, const Scratch& scratch) const {
  if (!sampler_ || !from_expansion_) return;
  const Expansion& expansion = *field_->expansion;
  sampler_->sum_groups({variables, block, expansion.terms, block}, 0, block, scratch.group_sums,
                       scratch.sampler);
  // Sums and differences of the even and odd parts give the field in each image of the corner.
  const std::size_t images = expansion.groups.size(), length = volume(sampler_->corner()) * block;
  for (std::size_t bit = 1; bit < images; bit *= 2) {
    for (std::size_t g = 0; g < images; ++g) {
      if ((g & bit) != 0) continue;
      double *even = scratch.group_sums[g], *odd = scratch.group_sums[g | bit];
      for (std::size_t i = 0; i < length; ++i) even[i] += std::exchange(odd[i], even[i] - odd[i]);
    }
  }
  for (std::size_t image = 0; image < images; ++image) {
    double* from = scratch.group_sums[image];
    for_each_index({}, sampler_->corner(), [&](const Index& at) {
      std::copy_n(from, block,
                  scratch.grid[0] + place_in(vertices_, sampler_->reflected(at, image)) * block);
      // A group without modes is never written, so it must be left at 0.
      from = std::fill_n(from, block, 0.0);
    });
  }
  std::fill_n(scratch.values[0], with_measured_ * block, 0.0);
  from_expansion_->add(scratch.grid[0], scratch.values[0]);
}

void PointField::condition(const double* errors, const Scratch& scratch) const {
  if (!field_->kriging) return;
  double *const values = scratch.values[0], *const factors = scratch.kriging[0] + size_ * block;
  field_->kriging->fit(values + size_ * block, errors, factors);
  multiply_block(correlations_.data(), size_, with_measured_ - size_, factors, scratch.kriging[0]);
  add_multiple(1, scratch.kriging[0], size_ * block, values);
}

void PointField::sample(const Nodes& nodes, std::size_t first, std::size_t count,
                        const Scratch& scratch) const {
  const std::size_t variables = field_->variables(), terms = field_->expansion_terms();
  double* const x = scratch.variables[0];
  for (std::size_t j = 0; j < variables; ++j) {
    const double* column = nodes[nodes.columns() - variables + j].data() + first;
    for (std::size_t i = 0; i < block; ++i) x[j * block + i] = column[std::min(i, count - 1)];
  }
  if (!table_.empty()) multiply_block(table_.data(), with_measured_, terms, x, scratch.values[0]);
  if (terms == 0) std::fill_n(scratch.values[0], with_measured_ * block, 0.0);
  sum_on_grid(x, scratch);
  std::size_t used = terms;
  if (rough_ && from_rough_ && field_->rough) {
    // The bits of a few variables tell any two nodes of a run apart.
    constexpr std::size_t seeding_variables = 4;
    std::array<std::uint64_t, block> seeds{};
    for (std::size_t at = 0; at < std::min(seeding_variables, variables) * block; ++at)
      seeds[at % block] = RandomKey(seeds[at % block])[std::bit_cast<std::uint64_t>(x[at])].bits();
    from_rough_->add(rough_->sample(x + terms * block, seeds, scratch.rough), scratch.values[0]);
    used += field_->rough->leading.size();
  }
  condition(x + used * block, scratch);
}

double PointField::operations(const SpatialField& field, std::size_t level, double points) {
  // A wave takes about so many for its normal, and for its transforms along each axis.
  constexpr double per_normal = 120, per_transform = 40;
  double count = field.kriging ? points * static_cast<double>(field.kriging->data().size()) : 0;
  if (field.expansion) {
    count += uses_table(*field.expansion, points)
                 ? points * static_cast<double>(field.expansion->terms)
                 : 4 * grid_operations(*field.expansion, points);
  }
  if (field.rough) {
    const double each =
        (level > 0 ? per_normal : 0) + per_transform * static_cast<double>(field.box.dim);
    count += each * RoughLevel::numbers(*field.rough, level) +
             2 * interpolation_operations(field.box.dim, points);
  }
  return count;
}

}  // namespace mobiq::pde
