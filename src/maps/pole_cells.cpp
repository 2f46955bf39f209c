#include "maps/pole_cells.hpp"

#include <algorithm>

#include "maps/extrapolation.hpp"

namespace mobiq {
namespace {

/// Nearer to -1, the mass depends too much on the last digits of the exponent.
constexpr double strongest_exponent = -0.9991;
/// A mass that is less certain than this may well be infinite.
constexpr double greatest_relative_error = 1e-6;
/// Octaves are pooled into about so many terms, so that a slow drift shows between neighbours.
constexpr int pooled_terms = 50;

/// Appends the cells from the distance `far` in to `far` / 2, and returns their mass.
long double cover_octave(CellFitter& fitter, const PowerLaw& pole, double far,
                         const std::vector<double>& edges, std::vector<QuantileCell>& cells) {
  const double outer = pole.x + pole.side * far, inner = pole.x + pole.side * far / 2;
  std::vector<double> stops(std::ranges::upper_bound(edges, std::min(outer, inner)),
                            std::ranges::lower_bound(edges, std::max(outer, inner)));
  if (pole.side > 0) std::ranges::reverse(stops);
  stops.push_back(inner);
  long double mass = 0;
  double from = outer;
  for (const double to : stops) {
    fitter.cover(from, to, mass, cells, &pole);
    from = to;
  }
  return mass;
}

}  // namespace

std::vector<QuantileCell> cells_beside_pole(CellFitter& fitter, const PowerLaw& pole, double reach,
                                            const std::vector<double>& edges) {
  if (pole.exponent < strongest_exponent || reach <= pole.nearest)
    fitter.refuse_singularity(pole.x);
  const int octaves = std::ilogb(reach) - std::ilogb(pole.nearest);
  const int pooled = std::max(octaves / pooled_terms, 1);
  std::vector<QuantileCell> cells;
  std::vector<long double> masses;
  std::vector<std::size_t> cell_counts;
  long double mass = 0;
  for (int left = octaves; left > 0; --left) {
    mass += cover_octave(fitter, pole, std::ldexp(pole.nearest, left), edges, cells);
    if ((left - 1) % pooled != 0) continue;
    masses.push_back(mass);
    cell_counts.push_back(cells.size());
  }
  const SequenceLimit whole = limit_of_sequence(masses);
  const long double rest = whole.value - mass;
  const long double error = whole.error + std::max(-rest, 0.0L);
  if (!(error <= greatest_relative_error * mass)) fitter.refuse_singularity(pole.x);

  // The mass does not rest on the nearer cells: the last node makes up for their errors.
  for (std::size_t k = cell_counts[whole.terms - 1]; k < cells.size(); ++k) cells[k].error = 0;
  if (!cells.empty()) cells.back().error += static_cast<double>(error);
  if (rest > 0) cells.push_back({rest, 0, {pole.x + pole.side * pole.nearest / 4}});
  std::ranges::reverse(cells);
  return cells;
}

}  // namespace mobiq
