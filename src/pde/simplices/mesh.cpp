#include "pde/simplices/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mobiq::pde {

Point difference(const Point& to, const Point& from) {
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

double inner(const Point& a, const Point& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Simplex sorted(Simplex simplex) {
  std::ranges::sort(simplex);
  return simplex;
}

Simplex side_of(Simplex simplex, std::size_t corner) {
  simplex[corner] = no_vertex;
  return sorted(simplex);
}

namespace {

/// A triangle in the plane gets the unit vector along z as its third.
std::array<Point, 3> edges_of(const SimplexMesh& mesh, const Simplex& simplex) {
  std::array<Point, 3> edges{{{}, {}, {0, 0, 1}}};
  for (std::size_t k = 1; k < mesh.corners(simplex).size(); ++k)
    edges[k - 1] = difference(mesh.vertices[simplex[k]], mesh.vertices[simplex[0]]);
  return edges;
}

}  // namespace

std::span<const std::uint32_t> SimplexMesh::corners(const Simplex& simplex) const {
  return {simplex.begin(), std::ranges::find(simplex, no_vertex)};
}

Point SimplexMesh::centroid(const Simplex& simplex) const {
  Point sum{};
  for (const std::uint32_t corner : corners(simplex)) {
    for (std::size_t axis = 0; axis < dim; ++axis) sum[axis] += vertices[corner][axis];
  }
  for (double& coordinate : sum) coordinate /= static_cast<double>(corners(simplex).size());
  return sum;
}

double SimplexMesh::determinant(const Simplex& cell) const {
  const auto [a, b, c] = edges_of(*this, cell);
  return inner(cross(a, b), c);
}

double SimplexMesh::measure(const Simplex& simplex) const {
  const auto [a, b, c] = edges_of(*this, simplex);
  const std::size_t count = corners(simplex).size();
  if (count == 4) return std::abs(determinant(simplex)) / 6;
  return count == 3   ? std::sqrt(inner(cross(a, b), cross(a, b))) / 2
         : count == 2 ? std::sqrt(inner(a, a))
                      : 1;
}

std::array<Point, 4> SimplexMesh::gradients(const Simplex& cell) const {
  const std::array<Point, 3> edges = edges_of(*this, cell);
  const double size = determinant(cell);
  std::array<Point, 4> found{};
  for (std::size_t k = 0; k < dim; ++k) {
    found[k + 1] = cross(edges[(k + 1) % 3], edges[(k + 2) % 3]);
    for (double& entry : found[k + 1]) entry /= size;
    found[0] = difference(found[0], found[k + 1]);
  }
  return found;
}

double SimplexMesh::spacing() const {
  long double total = 0;
  for (const Simplex& cell : cells) total += std::abs(determinant(cell));
  return static_cast<double>(std::pow(total / cells.size(), 1.0L / dim));
}

MeshEdges::MeshEdges(const SimplexMesh& mesh) : first_(mesh.vertices.size() + 1) {
  std::vector<std::uint64_t> keys;
  for (const Simplex& cell : mesh.cells) {
    for (std::size_t i = 0; i <= mesh.dim; ++i) {
      for (std::size_t j = 0; j < i; ++j)
        keys.push_back(std::uint64_t{std::max(cell[i], cell[j])} << 32 |
                       std::min(cell[i], cell[j]));
    }
  }
  std::ranges::sort(keys);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  for (const std::uint64_t key : keys) {
    ends_.push_back({static_cast<std::uint32_t>(key), static_cast<std::uint32_t>(key >> 32)});
    ++first_[ends_.back()[1] + 1];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
}

std::uint32_t MeshEdges::between(std::uint32_t a, std::uint32_t b) const {
  const auto [low, high] = std::minmax(a, b);
  const auto found = std::lower_bound(ends_.begin() + first_[high],
                                      ends_.begin() + first_[high + 1], std::array{low, high});
  return static_cast<std::uint32_t>(found - ends_.begin());
}

}  // namespace mobiq::pde
