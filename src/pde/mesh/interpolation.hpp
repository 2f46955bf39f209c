// Values between the nodes of an axis, from the cubic through the nearest four. Its own error is
// of fourth order, so a quantity converges evenly wherever it lies among the mesh lines.
#pragma once

#include "pde/mesh/tensor_map.hpp"

namespace mobiq::pde {

/// `position` is in cells, from 0 to `cells`.
Stencil value_stencil(std::size_t cells, double position);

/// The mean from `low` to `high`, in cells; the value there if they are equal.
Stencil mean_stencil(std::size_t cells, double low, double high);

/// From the nodes of one mesh to those of another.
TensorMap between_meshes(std::size_t dim, std::size_t from_cells, std::size_t to_cells);

}  // namespace mobiq::pde
