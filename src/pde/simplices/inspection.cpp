#include "pde/simplices/inspection.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "core/require.hpp"

namespace mobiq::pde {
namespace {

/// A cell with less than this share of the volume of a cube on its longest edge is flat.
constexpr double least_fullness = 1e-12;
/// Two facets that turn by an angle between these are taken for part of a curve. A circle with
/// seven sides or more has them, and a corner of 60 degrees does not.
constexpr double least_turn = 1e-5, most_turn = 0.95;

struct CellSide {
  Simplex corners;
  std::uint32_t cell, opposite;

  auto operator<=>(const CellSide&) const = default;
};

/// Those with the same corners stand together.
std::vector<CellSide> sides_of(const SimplexMesh& mesh, const std::vector<Simplex>& simplices) {
  std::vector<CellSide> sides;
  for (std::uint32_t k = 0; k < simplices.size(); ++k) {
    for (std::size_t corner = 0; corner < mesh.corners(simplices[k]).size(); ++corner)
      sides.push_back({side_of(simplices[k], corner), k, simplices[k][corner]});
  }
  std::ranges::sort(sides);
  return sides;
}

void for_each_shared(const std::vector<CellSide>& sides, const auto& visit) {
  for (auto first = sides.begin(), end = first; first != sides.end(); first = end) {
    while (end != sides.end() && end->corners == first->corners) ++end;
    visit(std::span(first, end));
  }
}

bool is_flat(const SimplexMesh& mesh, const Simplex& cell) {
  double longest = 0;
  for (const std::uint32_t corner : mesh.corners(cell))
    longest = std::max(longest, mesh.measure({cell[0], corner, no_vertex, no_vertex}));
  return !(std::abs(mesh.determinant(cell)) > least_fullness * std::pow(longest, mesh.dim));
}

bool is_in_front(const SimplexMesh& mesh, const CellSide& side) {
  Simplex cell = side.corners;
  cell[mesh.dim] = side.opposite;
  return mesh.determinant(cell) > 0;
}

std::uint32_t piece_of(std::vector<std::uint32_t>& joined_to, std::uint32_t cell) {
  while (joined_to[cell] != cell) cell = joined_to[cell] = joined_to[joined_to[cell]];
  return cell;
}

/// From a facet's ridge to its other corner, at a right angle to the ridge.
Point away_from_ridge(const SimplexMesh& mesh, const CellSide& side) {
  Point away = difference(mesh.vertices[side.opposite], mesh.vertices[side.corners[0]]);
  if (mesh.dim == 2) return away;
  const Point along = difference(mesh.vertices[side.corners[1]], mesh.vertices[side.corners[0]]);
  const double share = inner(away, along) / inner(along, along);
  return difference(away, {share * along[0], share * along[1], share * along[2]});
}

}  // namespace

std::vector<Simplex> outer_facets(const SimplexMesh& mesh,
                                  const std::vector<std::int64_t>& cell_tags,
                                  const std::vector<std::int64_t>& facet_tags) {
  const auto name_of = [&](std::size_t cell) {
    return concat("element ", cell_tags[cell], " at ",
                  point_text(mesh.dim, mesh.centroid(mesh.cells[cell])));
  };
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    if (is_flat(mesh, mesh.cells[cell]))
      throw InputError(concat("has a flat cell, ", name_of(cell), "; mesh it again"));
  }
  std::vector<std::uint32_t> joined_to(mesh.cells.size());
  std::iota(joined_to.begin(), joined_to.end(), 0);
  std::vector<Simplex> outer;
  const std::vector<CellSide> sides = sides_of(mesh, mesh.cells);
  // Either way round is fine for a cell, so long as its neighbours lie beyond its sides.
  for_each_shared(sides, [&](std::span<const CellSide> same) {
    if (same.size() == 1) return outer.push_back(same[0].corners);
    if (same.size() > 2 || is_in_front(mesh, same[0]) == is_in_front(mesh, same[1])) {
      throw InputError(concat("has an inverted or overlapping cell: ", name_of(same[0].cell),
                              " or ", name_of(same[1].cell), "; mesh it again"));
    }
    joined_to[piece_of(joined_to, same[0].cell)] = piece_of(joined_to, same[1].cell);
  });
  for (std::uint32_t cell = 1; cell < mesh.cells.size(); ++cell) {
    if (piece_of(joined_to, cell) == piece_of(joined_to, 0)) continue;
    throw InputError(
        concat("is disconnected: no cells join ", name_of(0), " to ", name_of(cell),
               ". Merge the nodes of parts that touch, with Coherence or BooleanFragments"));
  }
  for (std::size_t facet = 0; facet < mesh.facets.size(); ++facet) {
    require(std::ranges::binary_search(sides, sorted(mesh.facets[facet]), {}, &CellSide::corners),
            "has the boundary element ", facet_tags[facet],
            ", which is no side of a cell; embed inner boundaries in the domain");
  }
  return outer;
}

double share_lost_to_curves(const SimplexMesh& mesh) {
  std::vector<std::vector<std::size_t>> regions_of(mesh.cells.size());
  for (std::size_t region = 0; region < mesh.regions.size(); ++region) {
    for (const std::uint32_t cell : mesh.regions[region].members)
      regions_of[cell].push_back(region);
  }
  std::vector<Simplex> outline;
  for (const Simplex& facet : mesh.facets) outline.push_back(sorted(facet));
  for_each_shared(sides_of(mesh, mesh.cells), [&](std::span<const CellSide> same) {
    if (same.size() == 1 || regions_of[same[0].cell] != regions_of[same[1].cell])
      outline.push_back(same[0].corners);
  });
  std::ranges::sort(outline);
  outline.erase(std::unique(outline.begin(), outline.end()), outline.end());
  double lost = 0, whole = 0;
  for_each_shared(sides_of(mesh, outline), [&](std::span<const CellSide> same) {
    if (same.size() != 2) return;
    const Point a = away_from_ridge(mesh, same[0]), b = away_from_ridge(mesh, same[1]);
    const double turn = std::atan2(std::sqrt(inner(cross(a, b), cross(a, b))), -inner(a, b));
    // A chord of length L that turns by θ cuts off L² θ / 12 from its circle.
    if (turn > least_turn && turn < most_turn)
      lost += mesh.measure(same[0].corners) * std::sqrt(inner(a, a) * inner(b, b)) * turn / 12;
  });
  for (const Simplex& cell : mesh.cells) whole += mesh.measure(cell);
  return lost / whole;
}

}  // namespace mobiq::pde
