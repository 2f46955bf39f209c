// How large a problem may be. docs/pde.md, meshes.md and random-fields.md state the same.
#pragma once

#include <array>
#include <cstddef>

namespace mobiq::pde {

/// These are by space dimension, from 1.
inline constexpr std::array<std::size_t, 3> max_cells{65536, 2048, 128};
inline constexpr std::array<std::size_t, 3> max_field_cells{4096, 256, 32};
inline constexpr std::array<std::size_t, 3> max_mode_side{262'145, 8193, 513};

inline constexpr std::size_t max_terms = 10'000;
inline constexpr std::size_t max_matern_terms = 2'000;
/// This limit applies only on the interval.
inline constexpr std::size_t max_cells_times_terms = std::size_t{1} << 26;
inline constexpr std::size_t max_mode_values = std::size_t{1} << 25;
inline constexpr std::size_t max_field_data = 500;
inline constexpr std::size_t max_coarsest_field_cells = std::size_t{1} << 22;
inline constexpr std::size_t max_mesh_cells = std::size_t{1} << 24;
inline constexpr std::size_t max_mesh_file_bytes = std::size_t{1} << 30;
inline constexpr std::size_t max_quantities = 1'000;
/// The coefficient must lie between this and its reciprocal, so that no ratio of conductances
/// overflows.
inline constexpr double max_coefficient = 1e150;

/// Throws InputError if one thread on this mesh needs more memory than the process can have.
void require_memory(std::size_t dim, std::size_t cells, double more_bytes);

/// Whether a Cholesky factor of the whole mesh is within reach.
bool cholesky_fits(std::size_t dim, std::size_t cells);

}  // namespace mobiq::pde
