#include "pde/simplices/refinement.hpp"

#include <numeric>

#include "pde/point_field/box.hpp"

namespace mobiq::pde {
namespace {

/// `middle(i, j)` is the vertex between two of its corners.
void split_octahedron(const SimplexMesh& fine, const auto& middle, std::vector<Simplex>& children) {
  // The shortest of the three diagonals keeps the shapes from getting worse.
  constexpr std::array<std::array<std::size_t, 4>, 3> pairings{
      {{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2}}};
  const auto [a, b, c, d] = std::ranges::min(pairings, {}, [&](const auto& p) {
    return fine.measure({middle(p[0], p[1]), middle(p[2], p[3]), no_vertex, no_vertex});
  });
  const std::array ring{middle(a, c), middle(a, d), middle(b, d), middle(b, c)};
  for (std::size_t k = 0; k < ring.size(); ++k)
    children.push_back({middle(a, b), middle(c, d), ring[k], ring[(k + 1) % ring.size()]});
}

std::vector<Simplex> children_of(const std::vector<Simplex>& parents, const MeshEdges& edges,
                                 const SimplexMesh& fine) {
  const auto old_vertices = static_cast<std::uint32_t>(fine.vertices.size() - edges.ends().size());
  std::vector<Simplex> children;
  for (const Simplex& parent : parents) {
    const auto middle = [&](std::size_t i, std::size_t j) {
      return i == j ? parent[i] : old_vertices + edges.between(parent[i], parent[j]);
    };
    const std::size_t corners = fine.corners(parent).size();
    for (std::size_t i = 0; i < corners; ++i) {
      Simplex& child = children.emplace_back(parent);
      for (std::size_t j = 0; j < corners; ++j) child[j] = middle(i, j);
    }
    if (corners == 3) children.push_back({middle(0, 1), middle(1, 2), middle(0, 2), no_vertex});
    if (corners == 4) split_octahedron(fine, middle, children);
  }
  return children;
}

std::vector<MeshPart> with_children(const std::vector<MeshPart>& parts, std::uint32_t each) {
  std::vector<MeshPart> found;
  for (const MeshPart& part : parts) {
    found.push_back({part.name});
    for (const std::uint32_t parent : part.members) {
      for (std::uint32_t k = 0; k < each; ++k) found.back().members.push_back(parent * each + k);
    }
  }
  return found;
}

/// Sorts `items` by Morton's code of their places, and returns the new number of each.
template <class Item>
std::vector<std::uint32_t> sort_in_space(std::vector<Item>& items, const Box& box,
                                         const auto& place_of) {
  constexpr int bits = 20;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> codes;
  for (std::uint32_t k = 0; k < items.size(); ++k) {
    const Point place = place_of(items[k]);
    std::uint64_t code = 0;
    for (std::size_t axis = 0; axis < box.dim; ++axis) {
      const double share = std::max((place[axis] - box.low[axis]) / box.longest_side(), 0.0);
      const auto steps = static_cast<std::uint64_t>(share * ((1 << bits) - 1));
      for (int bit = 0; bit < bits; ++bit) code |= (steps >> bit & 1) << (bit * box.dim + axis);
    }
    codes.emplace_back(code, k);
  }
  std::ranges::sort(codes);
  const std::vector<Item> old = items;
  std::vector<std::uint32_t> numbers(items.size());
  for (std::uint32_t k = 0; k < items.size(); ++k) {
    items[k] = old[codes[k].second];
    numbers[codes[k].second] = k;
  }
  return numbers;
}

}  // namespace

SimplexMesh refined(const SimplexMesh& mesh) {
  const MeshEdges edges(mesh);
  SimplexMesh fine{mesh.dim, mesh.vertices};
  for (const auto [low, high] : edges.ends())
    fine.vertices.push_back(mesh.centroid({low, high, no_vertex, no_vertex}));
  fine.cells = children_of(mesh.cells, edges, fine);
  fine.facets = children_of(mesh.facets, edges, fine);
  fine.regions = with_children(mesh.regions, 1U << mesh.dim);
  fine.boundaries = with_children(mesh.boundaries, 1U << (mesh.dim - 1));
  return fine;
}

std::vector<std::uint32_t> renumber(SimplexMesh& mesh) {
  const Box box = Box::around(mesh.dim, mesh.vertices);
  const auto cells =
      sort_in_space(mesh.cells, box, [&](const Simplex& cell) { return mesh.centroid(cell); });
  for (MeshPart& region : mesh.regions) {
    for (std::uint32_t& cell : region.members) cell = cells[cell];
    std::ranges::sort(region.members);
  }
  auto vertices = sort_in_space(mesh.vertices, box, std::identity());
  for (std::vector<Simplex>* simplices : {&mesh.cells, &mesh.facets}) {
    for (Simplex& simplex : *simplices) {
      for (std::uint32_t& corner : simplex)
        corner = corner == no_vertex ? corner : vertices[corner];
    }
  }
  return vertices;
}

}  // namespace mobiq::pde
