#include "distributions/by_values/pole_cells.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "distributions/by_values/extrapolation.hpp"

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

/// Whether the nearest octaves shrink too slowly for `rest` to be all that follows them. A faint
/// pole without finite mass shows only in this way.
bool outgrows(const std::vector<long double>& octave_masses, long double rest, long double mass) {
  // Octaves with a smaller share of the mass cannot change its last digit.
  constexpr double negligible_share = 1e-17;
  // Terms that shrink by a ratio above 0.9 are followed by at least 9 times the last. Asking for
  // only 4 times leaves room for noise.
  constexpr double slow_ratio = 0.9, least_rest = 4;
  // So many octaves are summed into one term, to even out their noise.
  constexpr std::ptrdiff_t span = 3;
  if (std::ssize(octave_masses) < 2 * span) return true;
  const auto end = octave_masses.end();
  const long double nearest = std::accumulate(end - span, end, 0.0L);
  const long double before = std::accumulate(end - 2 * span, end - span, 0.0L);
  return nearest > negligible_share * mass && nearest > slow_ratio * before &&
         rest < least_rest * nearest;
}

}  // namespace

std::vector<QuantileCell> cells_beside_pole(CellFitter& fitter, const PowerLaw& pole, double reach,
                                            const std::vector<double>& edges) {
  if (pole.exponent < strongest_exponent || reach <= pole.nearest)
    fitter.refuse_singularity(pole.x);
  const int octaves = std::ilogb(reach) - std::ilogb(pole.nearest);
  const int pooled = std::max(octaves / pooled_terms, 1);
  std::vector<QuantileCell> cells;
  std::vector<long double> octave_masses, masses, errors;
  long double mass = 0, error = 0;
  for (int left = octaves; left > 0; --left) {
    const std::size_t known = cells.size();
    octave_masses.push_back(
        cover_octave(fitter, pole, std::ldexp(pole.nearest, left), edges, cells));
    mass += octave_masses.back();
    // The last node makes up for the cells' errors, so only that of the limit counts.
    for (std::size_t k = known; k < cells.size(); ++k) error += std::exchange(cells[k].error, 0);
    if ((left - 1) % pooled != 0) continue;
    masses.push_back(mass);
    errors.push_back(error);
  }
  const SequenceLimit whole = limit_of_sequence(masses, errors);
  const long double rest = whole.value - mass;
  error = whole.error + std::max(-rest, 0.0L);
  if (!(error <= greatest_relative_error * mass) || outgrows(octave_masses, rest, mass)) {
    fitter.refuse_singularity(pole.x);
  }
  if (rest > 0) cells.push_back({rest, 0, {pole.x + pole.side * pole.nearest / 4}});
  if (!cells.empty()) cells.back().error = static_cast<double>(error);
  std::ranges::reverse(cells);
  return cells;
}

}  // namespace mobiq
