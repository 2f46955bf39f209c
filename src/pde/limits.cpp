#include "pde/limits.hpp"

#include <algorithm>
#include <cmath>

#include "core/host.hpp"
#include "core/require.hpp"
#include "pde/solver/solver.hpp"

namespace mobiq::pde {
namespace {

/// Estimates one thread's memory: that of multigrid, and `vectors` more SIMD vectors for each node.
double thread_bytes(std::size_t dim, std::size_t cells, double vectors) {
  const auto vector_bytes = static_cast<double>(solver_lanes() * sizeof(double));
  return static_cast<double>(volume(cube(dim, cells + 2))) *
         (250 + vector_bytes * (6 + 4 * static_cast<double>(dim) + vectors));
}

}  // namespace

void require_memory(std::size_t dim, std::size_t cells, double more_bytes) {
  const double needed = thread_bytes(dim, cells, 0) + more_bytes;
  require(needed <= available_bytes(), "a mesh of ", cells, " cells a side needs about ",
          rounded_text(needed / 1e9, 2), " GB for each thread, but the process can have only ",
          rounded_text(available_bytes() / 1e9, 2), " GB; lower --mesh");
}

bool cholesky_fits(std::size_t dim, std::size_t cells) {
  const auto side = static_cast<double>(cells);
  // The fill of nested dissection, with room for its indices.
  const double fill = dim == 2 ? 6 * std::log2(side) : 8 * side;
  return cells <= (dim == 2 ? 1024 : 64) && thread_bytes(dim, cells, fill) <= available_bytes();
}

}  // namespace mobiq::pde
