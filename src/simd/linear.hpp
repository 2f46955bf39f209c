// Linear algebra on batches. Each value is a sum in a fixed order of fused multiply-adds, so its
// bits depend on neither the batch nor the CPU, which no BLAS promises.
#pragma once

#include <cstddef>
#include <vector>

#include "mobiq/core/batch.hpp"

namespace mobiq {

/// out[r][i] = offset[r] + Σ_j matrix[r * in.columns() + j] in[j][i]. `offset` may be null.
void multiply(const double* matrix, const double* offset, Nodes in, Values out);

/// y += a x, for `padded(count)` values.
void add_multiple(double a, const double* x, std::size_t count, double* y);

/// Σ x[i] y[i], over exactly `count` values.
double dot(const double* x, const double* y, std::size_t count);

/// The inner product of each of `rows` with each of `columns`, row by row. Their bits do not depend
/// on the CPU.
std::vector<double> inner_products(const std::vector<const double*>& rows,
                                   const std::vector<const double*>& columns, std::size_t count);

/// Sets `padded(count)` values.
void fill(double value, std::size_t count, double* out);

/// values = exp(values), for `padded(count)` values.
void exponentiate(double* values, std::size_t count);

}  // namespace mobiq
