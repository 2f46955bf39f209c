#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/require.hpp"
#include "pde/field/expansion.hpp"

namespace mobiq::pde {
namespace {

/// Function f is sin((2 f + 1) π x) if even, and sin((2 f + 2) π x) if odd.
AxisMap sines(std::size_t functions, bool odd, Sites sites, std::size_t count) {
  const std::size_t half_turn = 2 * sites.cells;
  std::vector<double> table(2 * half_turn);
  for (std::size_t i = 1; i < half_turn; ++i) {
    table[i] = static_cast<double>(
        std::sin(std::numbers::pi_v<long double> * std::min(i, half_turn - i) / half_turn));
    table[half_turn + i] = -table[i];
  }
  return {count, functions, [&](std::size_t site) {
            Stencil row{0, std::vector<double>(functions)};
            for (std::size_t f = 0; f < functions; ++f)
              row.weights[f] =
                  table[(2 * f + (odd ? 2 : 1)) * sites.half_steps(site) % table.size()];
            return row;
          }};
}

}  // namespace

std::vector<Index> shortest_wave_numbers(std::size_t dim, std::size_t least, std::size_t count) {
  // The ball that holds a cube of `count` of them is within twice its side.
  std::size_t side = 1;
  while (volume(cube(dim, side)) < count) ++side;
  std::vector<Index> waves;
  for_each_index({}, cube(dim, 2 * side), [&](Index wave) {
    for (std::size_t axis = 0; axis < dim; ++axis) wave[axis] += least;
    waves.push_back(wave);
  });
  std::ranges::stable_sort(waves, {},
                           [](const Index& k) { return k[0] * k[0] + k[1] * k[1] + k[2] * k[2]; });
  waves.resize(count);
  return waves;
}

Expansion sine_expansion(std::size_t dim, const SineSeries& series) {
  require(series.decay >= 0 && series.decay <= 100, "--decay must be from 0 to 100, not ",
          series.decay);
  const std::vector<Index> waves = shortest_wave_numbers(dim, 1, series.terms);
  std::size_t highest = 1;
  for (const Index& wave : waves) highest = std::max(highest, std::ranges::max(wave));
  const std::size_t functions = (highest + 1) / 2;

  Expansion expansion{dim, series.terms, cube(dim, functions), std::vector<ModeGroup>(1U << dim)};
  for (std::size_t j = 0; j < waves.size(); ++j) {
    std::size_t parity = 0;
    Index product{};
    for (std::size_t axis = 0; axis < dim; ++axis) {
      parity |= (waves[j][axis] - 1) % 2 << axis;
      product[axis] = (waves[j][axis] - 1) / 2;
    }
    ModeGroup& group = expansion.groups[parity];
    group.variables.push_back(j);
    group.products.push_back(place_in(expansion.functions, product));
    group.coefficients.push_back(static_cast<double>(
        series.amplitude * std::pow(static_cast<long double>(j + 1), -series.decay)));
  }
  expansion.basis = [functions](std::size_t /*axis*/, bool odd, Sites sites, std::size_t count) {
    return sines(functions, odd, sites, count);
  };
  expansion.resolution = cube(dim, dim == 1 ? 4096 : dim == 2 ? 256 : 48);
  return expansion;
}

}  // namespace mobiq::pde
