// Reads Gmsh's formats 2.2 and 4.1, as text or binary. Gmsh's own library is too large for a
// cluster to carry.
#pragma once

#include <map>
#include <string_view>
#include <unordered_map>

#include "pde/simplices/mesh.hpp"

namespace mobiq::pde {

/// A file's contents, with its own numbers.
struct GmshFile {
  enum class Shape {
    point,
    line,
    triangle,
    quadrilateral,
    tetrahedron,
    hexahedron,
    prism,
    pyramid
  };

  struct Element {
    std::int64_t tag;
    Shape shape;
    /// The tags of its first corners. Further nodes, as on curved cells, are left out.
    std::array<std::int64_t, 4> corners;
    /// Its place in `group_sets`.
    std::size_t groups;

    std::size_t dim() const;
  };

  std::unordered_map<std::int64_t, Point> nodes;
  std::vector<Element> elements;
  /// The tags of the physical groups that an element is in. The first set is empty.
  std::vector<std::vector<std::int64_t>> group_sets{{}};
  /// By dimension and tag.
  std::map<std::pair<std::int64_t, std::int64_t>, std::string> names;
};

/// Throws InputError with a message that goes on from the file's name.
GmshFile parse_gmsh(std::string_view bytes);

}  // namespace mobiq::pde
