// The normal score z of a variable x is the standard normal with the same probability below it.
// This table gives x from z, by Chebyshev interpolation on cells, to a few last bits of x or of z.
#pragma once

#include <array>
#include <vector>

#include "distributions/laws/law.hpp"

namespace mobiq {

class ScoreTable {
 public:
  /// The normal density underflows past this score.
  static constexpr double reach = 38.5;

  explicit ScoreTable(const Law& law);

  /// x stays strictly between the ends of the range, and within 1e300. The arrays may be the same.
  void look_up(const double* scores, std::size_t count, double* x) const;

 private:
  static constexpr std::size_t cell_nodes = 16;

  /// With p the cell's polynomial, x is anchor + p, or anchor + distance exp(p) if `distance` is
  /// not 0. The second follows a tail over many orders of magnitude.
  struct Cell {
    double middle = 0, per_half_width = 0;
    double anchor = 0, distance = 0;
    std::array<double, cell_nodes> coefficients{};

    double at(double score) const;
  };
  /// A score and its x.
  struct Knot {
    double score;
    long double x;
  };

  static Knot knot_between(const Law& law, double score, const Knot& from, const Knot& to);
  static Cell interpolate(const std::vector<Knot>& nodes, const Knot& from, const Knot& to,
                          std::optional<double> anchor);
  void cover(const Law& law, const Knot& from, const Knot& to, int depth);

  double least_, most_, median_;
  /// The scores at which the cells start, and at which the last one ends.
  std::vector<double> edges_;
  std::vector<Cell> cells_;
};

}  // namespace mobiq
