#include "pde/field/block_product.hpp"

#include <hwy/cache_control.h>

#include "pde/mesh/grid.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/field/block_product.cpp"
#include <hwy/foreach_target.h>

#include "simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

template <std::size_t Rows>
HWY_INLINE void block_rows(const double* matrix, std::size_t rows, std::size_t columns,
                           const double* in, double* out, std::size_t& row) {
  constexpr std::size_t vectors = pde::block / lanes, least_lead = 1024;
  for (; row + Rows <= rows; row += Rows) {
    const double* const a = matrix + row * columns;
    const std::size_t lead = Rows * columns + least_lead;
    const double* const ahead = (row + Rows) * columns + lead <= rows * columns ? a + lead : a;
    Vec sums[Rows][vectors];
    for (std::size_t r = 0; r < Rows; ++r) {
      for (Vec& sum : sums[r]) sum = splat(0);
    }
    for (std::size_t j = 0; j < columns; ++j) {
      hwy::Prefetch(ahead + j * Rows);
      for (std::size_t r = 0; r < Rows; ++r) {
        const Vec entry = splat(a[r * columns + j]);
        for (std::size_t v = 0; v < vectors; ++v)
          sums[r][v] = fused(entry, load(in + j * pde::block + v * lanes), sums[r][v]);
      }
    }
    for (std::size_t r = 0; r < Rows; ++r) {
      for (std::size_t v = 0; v < vectors; ++v)
        store(sums[r][v], out + (row + r) * pde::block + v * lanes);
    }
  }
}

void block_product(const double* matrix, std::size_t rows, std::size_t columns, const double* in,
                   double* out) {
  std::size_t row = 0;
  block_rows<6>(matrix, rows, columns, in, out, row);
  block_rows<4>(matrix, rows, columns, in, out, row);
  block_rows<1>(matrix, rows, columns, in, out, row);
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(block_product);

void pde::multiply_block(const double* matrix, std::size_t rows, std::size_t columns,
                         const double* in, double* out) {
  HWY_DYNAMIC_DISPATCH(block_product)(matrix, rows, columns, in, out);
}

}  // namespace mobiq
#endif
