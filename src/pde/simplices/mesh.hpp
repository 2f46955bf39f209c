// A mesh of triangles or tetrahedra, with named parts, and its geometry.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "pde/mesh/space_formula.hpp"

namespace mobiq::pde {

/// The numbers of its corners. Those that it does not have are `no_vertex`.
using Simplex = std::array<std::uint32_t, 4>;
inline constexpr std::uint32_t no_vertex = ~std::uint32_t{0};

/// A physical group: some cells, or some facets.
struct MeshPart {
  std::string name;
  std::vector<std::uint32_t> members{};
};

struct SimplexMesh {
  std::size_t dim = 2;
  std::vector<Point> vertices{};
  /// The facets are those sides of cells that some boundary has.
  std::vector<Simplex> cells{}, facets{};
  std::vector<MeshPart> regions{}, boundaries{};

  std::span<const std::uint32_t> corners(const Simplex& simplex) const;
  Point centroid(const Simplex& simplex) const;
  /// The length, area or volume.
  double measure(const Simplex& simplex) const;
  /// The determinant of a cell's edges from its first corner.
  double determinant(const Simplex& cell) const;
  /// Of each corner's hat function.
  std::array<Point, 4> gradients(const Simplex& cell) const;
  /// The side of the square or cube that holds as many cells as the mesh has on average.
  double spacing() const;
};

/// The corners in rising order, which name a simplex however it is turned.
Simplex sorted(Simplex simplex);
/// The sorted facet opposite one corner.
Simplex side_of(Simplex simplex, std::size_t corner);

Point difference(const Point& to, const Point& from);
double inner(const Point& a, const Point& b);
Point cross(const Point& a, const Point& b);

/// All edges of the cells, numbered by their higher vertex and then their lower one.
class MeshEdges {
 public:
  explicit MeshEdges(const SimplexMesh& mesh);

  /// The lower vertex of each, then the higher.
  const std::vector<std::array<std::uint32_t, 2>>& ends() const { return ends_; }
  std::uint32_t between(std::uint32_t a, std::uint32_t b) const;

 private:
  std::vector<std::array<std::uint32_t, 2>> ends_;
  /// For each vertex, the first edge of which it is the higher end.
  std::vector<std::uint32_t> first_;
};

}  // namespace mobiq::pde
