#include "pde/simplices/mesh_file.hpp"

#include <filesystem>
#include <fstream>

#include "core/digest.hpp"
#include "core/require.hpp"
#include "pde/limits.hpp"
#include "pde/point_field/box.hpp"
#include "pde/simplices/inspection.hpp"

namespace mobiq::pde {
namespace {

using ElementShape = GmshFile::Shape;

/// Simplices, each once, with their groups. Format 2.2 repeats an element for each of its groups.
class SimplexList {
 public:
  std::vector<Simplex> simplices;
  /// The file's number of each.
  std::vector<std::int64_t> tags;

  std::uint32_t add(const Simplex& simplex, std::int64_t tag) {
    const auto [entry, is_new] = places_.try_emplace(sorted(simplex), simplices.size());
    if (is_new) {
      simplices.push_back(simplex);
      tags.push_back(tag);
    }
    return static_cast<std::uint32_t>(entry->second);
  }

  void add_to(const std::string& name, std::uint32_t member) { members_[name].push_back(member); }
  bool has(const std::string& name) const { return members_.contains(name); }

  std::vector<MeshPart> parts() const {
    std::vector<MeshPart> found;
    for (auto [name, members] : members_) {
      std::ranges::sort(members);
      members.erase(std::unique(members.begin(), members.end()), members.end());
      found.push_back({name, std::move(members)});
    }
    return found;
  }

 private:
  std::map<Simplex, std::size_t> places_;
  std::map<std::string, std::vector<std::uint32_t>> members_;
};

std::span<const std::int64_t> corner_tags(const GmshFile::Element& element) {
  return {element.corners.data(),
          element.shape == ElementShape::quadrilateral ? 4 : element.dim() + 1};
}

std::size_t dimension_of(const GmshFile& file) {
  std::size_t dim = 0;
  for (const GmshFile::Element& element : file.elements) {
    const char* name = element.shape == ElementShape::hexahedron ? "hexahedra"
                       : element.shape == ElementShape::prism    ? "prisms"
                                                                 : "pyramids";
    require(element.shape <= ElementShape::tetrahedron, "has ", name,
            "; mesh it with tetrahedra alone, as Gmsh does without Recombine");
    dim = std::max(dim, element.dim());
  }
  require(
      dim >= 2,
      "has only lines and points. Gmsh saves just the physical groups, so add a Physical Surface, "
      "and mesh it with -2 or -3");
  return dim;
}

/// Returns the tags of the vertices, in rising order.
std::vector<std::int64_t> take_vertices(const GmshFile& file, SimplexMesh& mesh) {
  std::vector<std::int64_t> tags;
  for (const GmshFile::Element& element : file.elements) {
    if (element.dim() != mesh.dim) continue;
    for (const std::int64_t tag : corner_tags(element)) {
      require(file.nodes.contains(tag), "is damaged: element ", element.tag, " has the node ", tag,
              ", which $Nodes lacks; write it again");
      tags.push_back(tag);
    }
  }
  std::ranges::sort(tags);
  tags.erase(std::unique(tags.begin(), tags.end()), tags.end());
  for (const std::int64_t tag : tags) mesh.vertices.push_back(file.nodes.at(tag));
  if (mesh.dim == 3) return tags;
  const Box box = Box::around(3, mesh.vertices);
  require(
      box.side(2) <= 1e-9 * box.longest_side(),
      "has triangles that are not in one plane z = constant. Turn it into that plane, or, for a "
      "solid, add a Physical Volume and mesh it with -3");
  for (Point& vertex : mesh.vertices) vertex[2] = 0;
  return tags;
}

/// The cut is along the shorter diagonal, unless that lies outside.
std::vector<Simplex> halves_of(const SimplexMesh& mesh, const Simplex& quadrilateral) {
  const auto [a, b, c, d] = quadrilateral;
  const std::vector<Simplex> by_ac{{a, b, c, no_vertex}, {a, c, d, no_vertex}},
      by_bd{{a, b, d, no_vertex}, {b, c, d, no_vertex}};
  const auto is_inside = [&](const std::vector<Simplex>& halves) {
    return mesh.determinant(halves[0]) * mesh.determinant(halves[1]) > 0;
  };
  const bool is_shorter =
      mesh.measure({a, c, no_vertex, no_vertex}) <= mesh.measure({b, d, no_vertex, no_vertex});
  return !is_inside(by_bd) || (is_inside(by_ac) && is_shorter) ? by_ac : by_bd;
}

}  // namespace

SimplexMesh mesh_of(const GmshFile& file) {
  SimplexMesh mesh{dimension_of(file)};
  const std::vector<std::int64_t> tags = take_vertices(file, mesh);
  SimplexList cells, facets;
  for (const GmshFile::Element& element : file.elements) {
    const bool is_cell = element.dim() == mesh.dim;
    if (!is_cell && (element.dim() + 1 != mesh.dim || element.groups == 0)) continue;
    Simplex corners{no_vertex, no_vertex, no_vertex, no_vertex};
    std::ranges::transform(corner_tags(element), corners.begin(), [&](std::int64_t tag) {
      const auto found = std::ranges::lower_bound(tags, tag);
      require(found != tags.end() && *found == tag, "has the boundary element ", element.tag,
              " away from all cells; put the whole domain into physical groups, and embed inner "
              "boundaries");
      return static_cast<std::uint32_t>(found - tags.begin());
    });
    SimplexList& list = is_cell ? cells : facets;
    const bool is_split = element.shape == ElementShape::quadrilateral;
    for (const Simplex& simplex : is_split ? halves_of(mesh, corners) : std::vector{corners}) {
      const std::uint32_t member = list.add(simplex, element.tag);
      for (const std::int64_t group : file.group_sets[element.groups]) {
        const auto name = file.names.find({element.dim(), group});
        list.add_to(name == file.names.end() ? concat(group) : name->second, member);
      }
    }
  }
  require(cells.simplices.size() <= max_mesh_cells, "is past the limit of ", max_mesh_cells,
          " cells");
  mesh.cells = std::move(cells.simplices);
  mesh.regions = cells.parts();
  mesh.facets = facets.simplices;
  const std::vector<Simplex> outer = outer_facets(mesh, cells.tags, facets.tags);
  if (!facets.has(whole_boundary)) {
    for (const Simplex& facet : outer) facets.add_to(whole_boundary, facets.add(facet, 0));
  }
  mesh.facets = std::move(facets.simplices);
  mesh.boundaries = facets.parts();
  return mesh;
}

MeshFile read_mesh_file(const std::string& path) try {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  require(!error, "cannot be read: ", error.message(), "; check the path");
  require(size <= max_mesh_file_bytes, "is past the limit of 1 GiB");
  std::string bytes(size, '\0');
  require(std::ifstream(path, std::ios::binary)
              .read(bytes.data(), static_cast<std::streamsize>(size))
              .good(),
          "cannot be read; check its permissions");
  return {mesh_of(parse_gmsh(bytes)), concat("CRC-64 ", digest(bytes))};
} catch (const InputError& error) {
  throw InputError(concat("--mesh-file ", in_quotes(path), " ", error.what()));
}

}  // namespace mobiq::pde
