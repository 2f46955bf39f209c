#include "pde/mesh/tensor_map.hpp"

#include "simd/linear.hpp"

namespace mobiq::pde {

AxisMap::AxisMap(std::size_t rows, std::size_t columns,
                 const std::function<Stencil(std::size_t)>& row)
    : rows_(rows), columns_(columns) {
  // The height of multiply's tiles.
  constexpr std::size_t band_rows = 6;
  for (std::size_t first = 0; first < rows; first += band_rows) {
    std::vector<Stencil> stencils;
    std::size_t low = columns, high = 0;
    for (std::size_t r = first; r < std::min(rows, first + band_rows); ++r) {
      const Stencil& stencil = stencils.emplace_back(row(r));
      low = std::min(low, stencil.first);
      high = std::max(high, stencil.first + stencil.weights.size());
    }
    Band band{first, stencils.size(), low, high - low,
              std::vector<double>(stencils.size() * (high - low))};
    for (std::size_t r = 0; r < band.rows; ++r) {
      std::ranges::copy(stencils[r].weights,
                        band.weights.data() + r * band.columns + stencils[r].first - low);
    }
    entries_ += band.weights.size();
    bands_.push_back(std::move(band));
  }
}

void AxisMap::apply(const double* in, std::size_t length, double* out) const {
  for (const Band& band : bands_) {
    multiply(band.weights.data(), nullptr,
             {in + band.first_column * length, length, band.columns, length},
             {out + band.first_row * length, length, band.rows, length});
  }
}

TensorMap::TensorMap(std::vector<AxisMap> axes) : axes_(std::move(axes)), sizes_{1} {
  for (const AxisMap& axis : axes_) sizes_[0] *= axis.columns();
  for (const AxisMap& axis : axes_) sizes_.push_back(sizes_.back() / axis.columns() * axis.rows());
}

std::size_t TensorMap::operations() const {
  std::size_t sum = 0;
  for (std::size_t a = 0; a < axes_.size(); ++a)
    sum += sizes_[a] / axes_[a].columns() * axes_[a].entries();
  return sum;
}

Columns TensorMap::make_scratch() const {
  std::size_t largest = 0;
  for (std::size_t a = 1; a < axes_.size(); ++a) largest = std::max(largest, sizes_[a]);
  return {axes_.size() - 1, largest * block};
}

void TensorMap::apply(const double* in, double* out, const Columns& scratch) const {
  std::size_t length = block;
  for (std::size_t a = 0; a < axes_.size(); ++a) {
    const AxisMap& axis = axes_[a];
    double* const to = a + 1 == axes_.size() ? out : scratch[a];
    for (std::size_t line = 0; line < sizes_[a] * block / (axis.columns() * length); ++line)
      axis.apply(in + line * axis.columns() * length, length, to + line * axis.rows() * length);
    in = to;
    length *= axis.rows();
  }
}

}  // namespace mobiq::pde
