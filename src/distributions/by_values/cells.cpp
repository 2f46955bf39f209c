#include "distributions/by_values/cells.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/text.hpp"
#include "distributions/by_values/survey.hpp"
#include "mobiq/core/batch.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq {
namespace {

constexpr std::size_t degree = QuantileCell::degree;
/// Every other node fixes the polynomial, and those between check it.
constexpr std::size_t nodes = 2 * degree + 1;
/// A weight that needs more cells is refused as too rough, which bounds the time and the memory.
constexpr std::size_t max_cells = 50'000;
/// A cell may misplace this share of the mass of its tail, which is some tens of rounding errors,
/// plus this share of the whole mass, which is far below the 2^-64 between two points of the cube.
constexpr long double tail_tolerance = 1e-14L, mass_tolerance = 1e-24L;
/// No point of the cube would fall in a cell with a smaller share of the mass, so it is left out.
constexpr long double least_cell_share = 1e-40L;
/// The relative error of the mass of a cell beside a pole, apart from the rounding of x.
constexpr double pole_cell_error = 1e-14;
/// These are lengths, as shares of |x|. A polynomial that misses by 4 doubles cannot be improved; a
/// cell of 64 doubles is too narrow to show its shape; one within 2^16 doubles of a pole is its
/// own.
constexpr double finest_miss = 0x1p-50, narrow_cell = 0x1p-46, pole_neighbourhood = 0x1p-36;
/// A narrow cell with a larger share of the mass holds a pole, and more may hide between its
/// doubles.
constexpr long double greatest_narrow_share = 1e-6L;
/// A smaller |x| counts as this, so that `finest_miss` times it is not denormal.
constexpr double least_size = 1e-290;
using NodeValues = std::array<long double, nodes>;

/// Chebyshev points of [-1, 1], ends included so that a jump cannot hide beside one, and the
/// weights that integrate a polynomial through them from -1 to each.
struct Chebyshev {
  NodeValues points{};
  std::array<NodeValues, nodes> integrals{};

  Chebyshev() {
    constexpr long double step = std::numbers::pi_v<long double> / (nodes - 1);
    const auto halved_at_ends = [](std::size_t k) { return k % (nodes - 1) == 0 ? 0.5L : 1; };
    // The integral of cos(k a) sin(a) from 0 to `angle`.
    const auto integral = [](long double k, long double angle) {
      const auto part = [&](long double m) { return m == 0 ? 0 : (1 - std::cos(m * angle)) / m; };
      return (part(1 + k) + part(1 - k)) / 2;
    };
    for (std::size_t i = 0; i < nodes; ++i) {
      points[i] = -std::cos(step * i);
      for (std::size_t k = 0; k < nodes; ++k) {
        const long double mode = halved_at_ends(k) * integral(k, step * i) * 2 / (nodes - 1);
        for (std::size_t j = 0; j < nodes; ++j) {
          integrals[i][j] += mode * halved_at_ends(j) * std::cos(step * k * j);
        }
      }
    }
  }
};

/// The polynomial through the even nodes of (s, x), in powers of s.
std::array<double, degree + 1> interpolate(const NodeValues& s, const NodeValues& x) {
  std::array<long double, degree + 1> c{};
  for (std::size_t k = 0; k <= degree; ++k) c[k] = x[2 * k];
  for (std::size_t gap = 1; gap <= degree; ++gap) {
    for (std::size_t k = degree; k >= gap; --k) {
      c[k] = (c[k] - c[k - 1]) / (s[2 * k] - s[2 * (k - gap)]);
    }
  }
  for (std::size_t node = degree; node-- > 0;) {
    for (std::size_t k = node; k < degree; ++k) c[k] -= s[2 * node] * c[k + 1];
  }
  std::array<double, degree + 1> rounded{};
  std::copy(c.begin(), c.end(), rounded.begin());
  return rounded;
}

/// Whether every x of the polynomial is well on its side of the pole.
bool stays_clear(const std::array<double, degree + 1>& curve, const PowerLaw& pole) {
  double swing = 0;
  for (std::size_t k = 1; k <= degree; ++k) swing += std::abs(curve[k]);
  return pole.distance_to(curve[0]) - swing >= pole.nearest / 2;
}

/// Beside a pole, rounding x changes the power of the distance greatly. This moves the values `rho`
/// from the doubles `at` to the exact `points` of the cell that starts at `low`, and returns the
/// share of the cell's mass that rounding still leaves in doubt.
double undo_rounding(const PowerLaw& pole, double low, long double half, const NodeValues& points,
                     const double* at, double* rho) {
  const long double start = static_cast<long double>(low) - pole.x;
  NodeValues factors{};
  long double zigzag = 0;
  for (std::size_t i = 0; i < nodes; ++i) {
    const long double rounded = static_cast<long double>(at[i]) - pole.x;
    const auto shift = static_cast<double>((start + half * (1 + points[i]) - rounded) / rounded);
    factors[i] = rho[i] * std::pow(static_cast<double>(start / rounded), pole.exponent);
    zigzag += factors[i] * (i % 2 == 0 ? 1 : -1) * (i % (nodes - 1) == 0 ? 0.5L : 1);
    rho[i] += rho[i] * std::expm1(pole.exponent * std::log1p(shift));
  }
  const auto [least, most] = std::ranges::minmax(factors);
  if (most == 0) return 0;
  // What multiplies the power is still taken at the rounded x, and a formula that cancels, as
  // 1 - x^2 does, adds noise. The zigzag is about four times the noise of one value, which leaves
  // room for the bias that the noise turns into nearer to the pole, where no zigzag shows it.
  const long double drift = (most - least) * 0x1p-52 * std::abs(low + half) / half;
  return static_cast<double>((drift + std::abs(zigzag)) / most);
}

}  // namespace

void CellFitter::refuse_singularity(double x) const {
  throw InputError(concat("the weight ", in_quotes(description_),
                          " is too singular near x = ", rounded_text(x, 6),
                          "; check that its integral exists, with no pole stronger than the power "
                          "-0.999, and shift x so that the singularity is at 0"));
}

void CellFitter::cover(double outer, double inner, long double& tail,
                       std::vector<QuantileCell>& cells, const PowerLaw* pole) {
  const double low = std::min(outer, inner);
  const double high = std::max(outer, inner);
  auto [cell, at_resolution, rounding] = fit(low, high, pole);
  const long double allowed = tail_tolerance * (tail + cell.mass) + mass_tolerance * rough_mass_;
  if (cell.error > allowed && !at_resolution) {
    cover(outer, (low + high) / 2, tail, cells, pole);
    return cover((low + high) / 2, inner, tail, cells, pole);
  }
  if (++visited_ > max_cells) {
    if (std::fpclassify(weight_at(values_, low)) == FP_SUBNORMAL)
      refuse_denormal_weight(description_);
    throw InputError(concat("the weight ", in_quotes(description_), " is too rough near x = ",
                            rounded_text(low), "; move its rough part into the integrand"));
  }
  const double size = std::max(-low, high);
  if (pole != nullptr) cell.error = static_cast<double>(cell.mass * (pole_cell_error + rounding));
  const bool is_at_known_pole =
      pole != nullptr && pole->distance_to(low) <= pole_neighbourhood * size;
  if (at_resolution && high - low <= narrow_cell * size && !is_at_known_pole) {
    if (cell.mass > greatest_narrow_share * rough_mass_) refuse_singularity(low);
    cell.error = std::max(cell.error, static_cast<double>(cell.mass));
  }
  tail += cell.mass;
  if (cell.mass > least_cell_share * rough_mass_) cells.push_back(cell);
}

CellFitter::Fit CellFitter::fit(double low, double high, const PowerLaw* pole) const {
  static const Chebyshev chebyshev;
  const long double middle = (static_cast<long double>(low) + high) / 2;
  const long double half = (static_cast<long double>(high) - low) / 2;
  NodeValues x{}, s{};
  std::array<double, padded(nodes)> at{}, rho{};
  // The outer nodes lie just inside the cell, so that a step or a pole on its edge is not sampled.
  const auto inset = static_cast<double>(half * 0x1p-60);
  for (std::size_t i = 0; i < nodes; ++i) {
    x[i] = middle + half * chebyshev.points[i];
    at[i] = std::min(std::max(static_cast<double>(x[i]), std::nextafter(low + inset, high)),
                     std::nextafter(high - inset, low));
  }
  values_({at.data(), nodes}, rho.data());
  for (std::size_t i = 0; i < nodes; ++i) check_weight_value(description_, at[i], rho[i]);
  const double rounding =
      pole == nullptr ? 0
                      : undo_rounding(*pole, low, half, chebyshev.points, at.data(), rho.data());
  for (std::size_t i = 0; i < nodes; ++i) {
    for (std::size_t j = 0; j < nodes; ++j) s[i] += half * chebyshev.integrals[i][j] * rho[j];
  }
  const long double mass = s.back();
  const double peak = *std::max_element(rho.begin(), rho.begin() + nodes);
  QuantileCell cell{mass, 0, {static_cast<double>(middle), static_cast<double>(half)}};
  auto miss = static_cast<double>(2 * half);
  if (std::adjacent_find(s.begin(), s.end(), std::greater_equal()) == s.end()) {
    for (auto& share : s) share = 2 * share / mass - 1;
    const auto curve = interpolate(s, x);
    double curve_miss = 0;
    for (std::size_t i = 1; i < nodes; i += 2) {
      long double value = 0;
      for (std::size_t k = degree + 1; k-- > 0;) value = value * s[i] + curve[k];
      curve_miss = std::max(curve_miss, static_cast<double>(std::abs(value - x[i])));
    }
    if (curve_miss < miss && (pole == nullptr || stays_clear(curve, *pole))) {
      cell.coefficients = curve;
      miss = curve_miss;
    }
  }
  cell.error = miss * peak;
  return {cell, miss <= finest_miss * std::max({-low, high, least_size}), rounding};
}

}  // namespace mobiq
