#include "pde/mesh/axis_rule.hpp"

#include <algorithm>
#include <cmath>

namespace mobiq::pde {
namespace {

// These three are indexed by the space dimension. Rules are nested, so the work is their length to
// that power. The least numbers of pieces are no powers of two, so that meshes differ in theirs.
constexpr std::array<std::size_t, 3> least_pieces{5000, 290, 36};
/// As a share of a cell.
constexpr std::array<double, 3> smallest_piece{0x1p-32, 0x1p-26, 0x1p-16};
constexpr std::array<std::size_t, 3> most_halvings{1 << 16, 512, 32};

constexpr double gauss_point = 0.21132486540518711775;  // (1 - 1/√3) / 2

/// A part of a cell, with its start and width as shares of the cell.
struct Piece {
  std::size_t cell;
  double start, width;
};

std::vector<Piece> even_pieces(const Grid& grid, std::size_t in_a_cell) {
  const double width = 1 / static_cast<double>(in_a_cell);
  std::vector<Piece> pieces;
  for (std::size_t cell = 0; cell < grid.cells; ++cell) {
    for (std::size_t k = 0; k < in_a_cell; ++k)
      pieces.push_back({cell, static_cast<double>(k) * width, width});
  }
  return pieces;
}

std::size_t first_pieces_in_a_cell(const Grid& grid) {
  return (least_pieces[grid.dim - 1] + grid.cells - 1) / grid.cells;
}

double position_of(const Grid& grid, const Piece& piece, double offset) {
  return (static_cast<double>(piece.cell) + (piece.start + offset)) /
         static_cast<double>(grid.cells);
}

void add_points(const Grid& grid, const Piece& piece, const double* values, AxisRule& rule) {
  for (const double share : {gauss_point, 1 - gauss_point}) {
    const double offset = share * piece.width, t = piece.start + offset;
    rule.push_back({position_of(grid, piece, offset),
                    piece.width / static_cast<double>(2 * grid.cells),
                    piece.cell,
                    {1 - t, t},
                    *values++});
  }
}

/// `f` has the values at one end, the two Gauss points and the other end. They are rough if no
/// parabola comes near them, by an amount that matters on a piece of this width.
bool is_rough(const double* f, double width, double smallest) {
  const double misfit = std::abs(f[3] - f[0] - (f[2] - f[1]) / (1 - 2 * gauss_point));
  const auto [low, high] = std::minmax({f[0], f[1], f[2], f[3]});
  return misfit > 0.05 * (high - low) && misfit * width > 2 * smallest * std::max(-low, high);
}

}  // namespace

AxisRule adapted_rule(const Grid& grid, const AxisFunction& function) {
  const double smallest = smallest_piece[grid.dim - 1];
  // Just inside the ends, since a formula may jump on a mesh line or be infinite on the boundary.
  const double margin = smallest / 8;
  std::size_t halvings_left = most_halvings[grid.dim - 1] + grid.cells / 4;
  AxisRule rule;
  std::vector<double> positions;
  for (auto pieces = even_pieces(grid, first_pieces_in_a_cell(grid)); !pieces.empty();) {
    positions.clear();
    for (const Piece& piece : pieces) {
      const double width = piece.width;
      for (const double offset :
           {margin, gauss_point * width, (1 - gauss_point) * width, width - margin})
        positions.push_back(position_of(grid, piece, offset));
    }
    const std::vector<double> values = function(positions);
    std::vector<Piece> halves;
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      const auto [cell, start, width] = pieces[k];
      if (halvings_left > 0 && width > smallest && is_rough(&values[4 * k], width, smallest)) {
        --halvings_left;
        halves.push_back({cell, start, width / 2});
        halves.push_back({cell, start + width / 2, width / 2});
      } else {
        add_points(grid, pieces[k], &values[4 * k + 1], rule);
      }
    }
    pieces = std::move(halves);
  }
  return rule;
}

AxisRule rule_for_constant(const Grid& grid, double value) {
  const std::array values{value, value};
  AxisRule rule;
  for (const Piece& piece : even_pieces(grid, 1)) add_points(grid, piece, values.data(), rule);
  return rule;
}

bool found_roughness(const AxisRule& rule, const Grid& grid) {
  return rule.size() / 2 >= grid.cells * first_pieces_in_a_cell(grid) + 8;
}

}  // namespace mobiq::pde
