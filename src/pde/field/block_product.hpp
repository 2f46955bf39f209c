#pragma once

#include <cstddef>

namespace mobiq::pde {

/// out = matrix × in, for a matrix stored by rows and blocks of samples. Unlike `multiply`, it
/// fetches ahead in the matrix, which is used once and may be far larger than the cache.
void multiply_block(const double* matrix, std::size_t rows, std::size_t columns, const double* in,
                    double* out);

}  // namespace mobiq::pde
