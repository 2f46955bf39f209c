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

/// The inner products of some rows with some columns, from `first` up to `end`. Each has
/// `batch_padding` running sums, whatever the length of a vector and the size of the tile.
template <std::size_t Rows, std::size_t Columns>
HWY_INLINE void add_tile_of_products(const double* const* rows, const double* const* columns,
                                     std::size_t first, std::size_t end, double* products,
                                     std::size_t stride) {
  const std::size_t whole = end - (end - first) % batch_padding;
  double parts[Rows][Columns][batch_padding];
  for (std::size_t lane = 0; lane < batch_padding; lane += lanes) {
    Vec sums[Rows * Columns];
#pragma GCC unroll 24
    for (Vec& sum : sums) sum = splat(0);
    for (std::size_t i = first + lane; i < whole; i += batch_padding) {
      Vec values[Rows];
#pragma GCC unroll 4
      for (std::size_t r = 0; r < Rows; ++r) values[r] = load(rows[r] + i);
#pragma GCC unroll 6
      for (std::size_t c = 0; c < Columns; ++c) {
        const Vec value = load(columns[c] + i);
#pragma GCC unroll 4
        for (std::size_t r = 0; r < Rows; ++r)
          sums[r * Columns + c] = fused(values[r], value, sums[r * Columns + c]);
      }
    }
#pragma GCC unroll 24
    for (std::size_t k = 0; k < Rows * Columns; ++k)
      store(sums[k], parts[k / Columns][k % Columns] + lane);
  }
  for (std::size_t r = 0; r < Rows; ++r) {
    for (std::size_t c = 0; c < Columns; ++c) {
      const double* const p = parts[r][c];
      double sum = ((p[0] + p[4]) + (p[2] + p[6])) + ((p[1] + p[5]) + (p[3] + p[7]));
      for (std::size_t i = whole; i < end; ++i) sum += rows[r][i] * columns[c][i];
      products[r * stride + c] += sum;
    }
  }
}

std::vector<double> inner_products(const std::vector<const double*>& rows,
                                   const std::vector<const double*>& columns, std::size_t count) {
  // So many values of a tile's columns stay in the first cache, and its sums fill the registers.
  constexpr std::size_t chunk = 512, high = lanes == 8 ? 4 : 3, wide = lanes == 8 ? 6 : 3;
  const std::size_t stride = columns.size();
  const bool is_symmetric = &rows == &columns;
  std::vector<double> products(rows.size() * stride);
  for (std::size_t first = 0; first < count; first += chunk) {
    const std::size_t end = std::min(first + chunk, count);
    const auto add_columns = [&]<std::size_t Columns>(std::size_t c) HWY_ATTR {
      std::size_t r = is_symmetric ? c : 0;
      for (; r + high <= rows.size(); r += high)
        add_tile_of_products<high, Columns>(&rows[r], &columns[c], first, end,
                                            &products[r * stride + c], stride);
      for (; r < rows.size(); ++r)
        add_tile_of_products<1, Columns>(&rows[r], &columns[c], first, end,
                                         &products[r * stride + c], stride);
    };
    std::size_t c = 0;
    for (; c + wide <= stride; c += wide) add_columns.template operator()<wide>(c);
    for (; c < stride; ++c) add_columns.template operator()<1>(c);
  }
  for (std::size_t r = 0; is_symmetric && r < stride; ++r) {
    for (std::size_t c = r + 1; c < stride; ++c)
      products[r * stride + c] = products[c * stride + r];
  }
  return products;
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
HWY_EXPORT(inner_products);
HWY_EXPORT(fill);

void fill(double value, std::size_t count, double* out) {
  HWY_DYNAMIC_DISPATCH(fill)(value, count, out);
}

double dot(const double* x, const double* y, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(dot)(x, y, count);
}

std::vector<double> inner_products(const std::vector<const double*>& rows,
                                   const std::vector<const double*>& columns, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(inner_products)(rows, columns, count);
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
