#pragma once

#include "mobiq/estimation/result.hpp"

namespace mobiq::report {

/// A square picture of values on a mesh.
struct MeshRaster {
  static constexpr std::size_t pixels = 400;

  /// It shows the plane of two axes, through the middle of the third if there is one.
  MeshRaster(const FieldMesh& mesh, const std::vector<double>& at_vertices, std::size_t across,
             std::size_t up);

  double left = 0, bottom = 0, side = 0, depth = 0;
  /// The rows from the top, with NaN outside the mesh.
  std::vector<double> values;
};

}  // namespace mobiq::report
