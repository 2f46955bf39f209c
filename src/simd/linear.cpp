#include "simd/linear.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/linear.cpp"
#include <hwy/foreach_target.h>

#include "simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

/// So many vectors fit the padding of a batch.
inline constexpr std::size_t padding_vectors = lanes == batch_padding ? 1 : 2;
/// Six rows of these, with their factors and an entry, fill the registers: 32 with AVX-512,
/// else 16.
inline constexpr std::size_t tile_vectors = lanes == batch_padding ? 4 : 2;

/// A tile of the product whose sums stay in registers.
template <std::size_t Rows, std::size_t Vectors>
HWY_INLINE void multiply_tile(const double* matrix, const double* offset, const Nodes& in,
                              const Values& out, std::size_t row, std::size_t point) {
  const std::size_t columns = in.columns();
  const std::size_t stride = in.stride();
  Vec sums[Rows][Vectors];
  for (std::size_t r = 0; r < Rows; ++r) {
    for (Vec& sum : sums[r]) sum = splat(offset ? offset[row + r] : 0);
  }
  const double* x = in[0].data() + point;
  const double* a = matrix + row * columns;
  for (std::size_t j = 0; j < columns; ++j, x += stride) {
    Vec factors[Vectors];
    for (std::size_t v = 0; v < Vectors; ++v) factors[v] = load(x + v * lanes);
    for (std::size_t r = 0; r < Rows; ++r) {
      const Vec entry = splat(a[r * columns + j]);
      for (std::size_t v = 0; v < Vectors; ++v) {
        sums[r][v] = fused(entry, factors[v], sums[r][v]);
      }
    }
  }
  for (std::size_t r = 0; r < Rows; ++r) {
    for (std::size_t v = 0; v < Vectors; ++v) {
      store(sums[r][v], out[row + r].data() + point + v * lanes);
    }
  }
}

template <std::size_t Rows>
HWY_INLINE void multiply_rows(const double* matrix, const double* offset, const Nodes& in,
                              const Values& out, std::size_t& row) {
  for (; row + Rows <= out.columns(); row += Rows) {
    std::size_t point = 0;
    for (; point + tile_vectors * lanes <= in.size(); point += tile_vectors * lanes)
      multiply_tile<Rows, tile_vectors>(matrix, offset, in, out, row, point);
    for (; point < in.size(); point += padding_vectors * lanes)
      multiply_tile<Rows, padding_vectors>(matrix, offset, in, out, row, point);
  }
}

void multiply(const double* matrix, const double* offset, Nodes in, Values out) {
  // Shorter tiles take the rows that are left.
  std::size_t row = 0;
  multiply_rows<6>(matrix, offset, in, out, row);
  multiply_rows<4>(matrix, offset, in, out, row);
  multiply_rows<1>(matrix, offset, in, out, row);
}

void add_multiple(double a, const double* x, std::size_t count, double* y) {
  for (std::size_t i = 0; i < count; i += lanes) {
    store(fused(splat(a), load(x + i), load(y + i)), y + i);
  }
}

double dot(const double* x, const double* y, std::size_t count) {
  // There are so many running sums, whatever the length of a vector.
  constexpr std::size_t running = 2 * batch_padding, vectors = running / lanes;
  Vec sums[vectors];
  for (Vec& sum : sums) sum = splat(0);
  std::size_t i = 0;
  for (; i + running <= count; i += running) {
    for (std::size_t v = 0; v < vectors; ++v)
      sums[v] = fused(load(x + i + v * lanes), load(y + i + v * lanes), sums[v]);
  }
  std::array<double, running> parts{};
  for (std::size_t v = 0; v < vectors; ++v) store(sums[v], parts.data() + v * lanes);
  for (std::size_t k = 0; i + k < count; ++k) parts[k] += x[i + k] * y[i + k];
  for (std::size_t half = running / 2; half > 0; half /= 2) {
    for (std::size_t k = 0; k < half; ++k) parts[k] += parts[k + half];
  }
  return parts[0];
}

void fill(double value, std::size_t count, double* out) {
  for (std::size_t i = 0; i < count; i += lanes) store(splat(value), out + i);
}

void exponentiate(double* values, std::size_t count) {
  for (std::size_t i = 0; i < count; i += lanes) store(exp(load(values + i)), values + i);
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(multiply);
HWY_EXPORT(add_multiple);
HWY_EXPORT(exponentiate);
HWY_EXPORT(dot);
HWY_EXPORT(fill);

void fill(double value, std::size_t count, double* out) {
  HWY_DYNAMIC_DISPATCH(fill)(value, count, out);
}

double dot(const double* x, const double* y, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(dot)(x, y, count);
}

std::vector<double> inner_products(const std::vector<const double*>& rows,
                                   const std::vector<const double*>& columns, std::size_t count) {
  // So many values of a hundred rows stay in the second-level cache.
  constexpr std::size_t chunk = 512;
  const auto product = HWY_DYNAMIC_DISPATCH(dot);
  std::vector<double> products(rows.size() * columns.size());
  for (std::size_t first = 0; first < count; first += chunk) {
    for (std::size_t c = 0; c < columns.size(); ++c) {
      for (std::size_t r = 0; r < rows.size(); ++r) {
        products[r * columns.size() + c] +=
            product(rows[r] + first, columns[c] + first, std::min(chunk, count - first));
      }
    }
  }
  return products;
}

void multiply(const double* matrix, const double* offset, Nodes in, Values out) {
  HWY_DYNAMIC_DISPATCH(multiply)(matrix, offset, in, out);
}

void add_multiple(double a, const double* x, std::size_t count, double* y) {
  HWY_DYNAMIC_DISPATCH(add_multiple)(a, x, count, y);
}

void exponentiate(double* values, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(exponentiate)(values, count);
}

}  // namespace mobiq
#endif
