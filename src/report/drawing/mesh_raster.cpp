#include "report/drawing/mesh_raster.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace mobiq::report {
namespace {

/// A corner in pixels, with its height above the picture's plane and its value.
struct RasterCorner {
  double x, y, height, value;
};

double twice_area(const RasterCorner& a, const RasterCorner& b, double x, double y) {
  return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
}

void paint(const RasterCorner& a, const RasterCorner& b, const RasterCorner& c,
           std::vector<double>& values) {
  const double whole = twice_area(a, b, c.x, c.y);
  const auto pixel = [](double place) {
    return static_cast<std::size_t>(std::clamp(place, 0.0, MeshRaster::pixels - 1.0));
  };
  for (std::size_t row = pixel(std::min({a.y, b.y, c.y})); row <= pixel(std::max({a.y, b.y, c.y}));
       ++row) {
    for (std::size_t column = pixel(std::min({a.x, b.x, c.x}));
         column <= pixel(std::max({a.x, b.x, c.x})); ++column) {
      const double x = static_cast<double>(column) + 0.5, y = static_cast<double>(row) + 0.5;
      const double of_a = twice_area(b, c, x, y) / whole, of_b = twice_area(c, a, x, y) / whole,
                   of_c = 1 - of_a - of_b;
      if (of_a >= -1e-9 && of_b >= -1e-9 && of_c >= -1e-9)
        values[(MeshRaster::pixels - 1 - row) * MeshRaster::pixels + column] =
            of_a * a.value + of_b * b.value + of_c * c.value;
    }
  }
}

/// Where the edges of a tetrahedron cross the plane. The first three and the last three are
/// triangles.
std::vector<RasterCorner> cut_of(const std::vector<RasterCorner>& corners) {
  std::vector<RasterCorner> cut;
  for (const RasterCorner& below : corners) {
    for (const RasterCorner& above : corners) {
      if (below.height > 0 || above.height <= 0) continue;
      const double share = below.height / (below.height - above.height);
      cut.push_back({std::lerp(below.x, above.x, share), std::lerp(below.y, above.y, share), 0,
                     std::lerp(below.value, above.value, share)});
    }
  }
  return cut;
}

}  // namespace

MeshRaster::MeshRaster(const FieldMesh& mesh, const std::vector<double>& at_vertices,
                       std::size_t across, std::size_t up)
    : values(pixels * pixels, std::nan("")) {
  std::array low{HUGE_VAL, HUGE_VAL, HUGE_VAL}, high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  for (std::size_t at = 0; at < mesh.points.size(); ++at) {
    low[at % mesh.dim] = std::min(low[at % mesh.dim], mesh.points[at]);
    high[at % mesh.dim] = std::max(high[at % mesh.dim], mesh.points[at]);
  }
  side = std::max(high[across] - low[across], high[up] - low[up]);
  left = (low[across] + high[across] - side) / 2;
  bottom = (low[up] + high[up] - side) / 2;
  const std::size_t normal = 3 - across - up;
  if (mesh.dim == 3) depth = (low[normal] + high[normal]) / 2;
  if (!(side > 0 && std::isfinite(side))) return;
  for (std::size_t first = 0; first < mesh.cells.size(); first += mesh.dim + 1) {
    std::vector<RasterCorner> corners;
    for (const std::uint64_t vertex : std::span(mesh.cells).subspan(first, mesh.dim + 1)) {
      const double* point = &mesh.points[vertex * mesh.dim];
      corners.push_back({(point[across] - left) / side * pixels,
                         (point[up] - bottom) / side * pixels,
                         mesh.dim == 3 ? point[normal] - depth : 0, at_vertices[vertex]});
    }
    if (mesh.dim == 3) corners = cut_of(corners);
    for (std::size_t k = 2; k < corners.size(); ++k)
      paint(corners[k - 2], corners[k - 1], corners[k], values);
  }
}

}  // namespace mobiq::report
