#include <algorithm>
#include <cmath>

#include "core/input/option_names.hpp"
#include "core/require.hpp"
#include "mobiq/pde/diffusion.hpp"
#include "pde/field/positivity.hpp"
#include "pde/mesh_model.hpp"

namespace mobiq {
namespace {

constexpr long double disc_radius = 0.13L;
constexpr std::array<std::array<long double, 2>, 8> disc_centres{{{.2L, .2L},
                                                                  {.5L, .2L},
                                                                  {.8L, .2L},
                                                                  {.2L, .5L},
                                                                  {.8L, .5L},
                                                                  {.2L, .8L},
                                                                  {.5L, .8L},
                                                                  {.8L, .8L}}};
constexpr double heater_low = 0.4, heater_high = 0.6, heater_power = 100;

/// The signed area of the unit disc within the rectangle from the origin to (x, y).
long double disc_area_to(long double x, long double y) {
  const long double width = std::min(std::abs(x), 1.0L), height = std::min(std::abs(y), 1.0L);
  const auto under_arc = [](long double t) {
    return (t * std::sqrt(1 - t * t) + std::asin(t)) / 2;
  };
  const long double full_height = std::min(width, std::sqrt(1 - height * height));
  return std::copysign(full_height * height + under_arc(width) - under_arc(full_height), x * y);
}

/// The share of a square that is in the unit disc.
double share_in_disc(long double x, long double y, long double half_side) {
  const long double distance = std::sqrt(x * x + y * y);
  if (std::abs(distance - 1) > 2 * half_side) return distance < 1 ? 1 : 0;
  const long double area =
      disc_area_to(x + half_side, y + half_side) - disc_area_to(x - half_side, y + half_side) -
      disc_area_to(x + half_side, y - half_side) + disc_area_to(x - half_side, y - half_side);
  return std::clamp(static_cast<double>(area / (4 * half_side * half_side)), 0.0, 1.0);
}

std::shared_ptr<const pde::Expansion> discs_on(std::size_t cells) {
  GridModes modes{{cells, cells}, {}, true};
  modes.values.reserve(disc_centres.size() * cells * cells);
  for (const auto& centre : disc_centres) {
    pde::for_each_index({}, pde::cube(2, cells), [&](const pde::Index& at) {
      modes.values.push_back(share_in_disc(((at[0] + 0.5L) / cells - centre[0]) / disc_radius,
                                           ((at[1] + 0.5L) / cells - centre[1]) / disc_radius,
                                           0.5L / cells / disc_radius));
    });
  }
  return std::make_shared<const pde::Expansion>(pde::grid_expansion(2, modes));
}

/// Exact, also where the heater's edge is no mesh line.
std::vector<double> heater_load(const pde::Grid& grid) {
  const auto cells = static_cast<double>(grid.cells);
  const auto along = [&](std::size_t node) {
    const auto hat_integral_to = [&](double x) {
      const double t = std::clamp(x * cells - static_cast<double>(node), -1.0, 1.0);
      return t - t * std::abs(t) / 2;
    };
    return (hat_integral_to(heater_high) - hat_integral_to(heater_low)) / cells;
  };
  std::vector<double> load;
  pde::for_each_index({}, grid.shape(), [&](const pde::Index& at) {
    load.push_back(heater_power * along(at[0]) * along(at[1]));
  });
  return load;
}

void check_disc_weights(const std::vector<Weight>& weights) {
  for (const Weight& weight : weights) {
    const pde::Range range = pde::range_of(weight);
    require(range.middle - range.half_width > -1 + 1e-12, "under ", weight.description(),
            " the coefficient 1 + x in a disc can reach zero; keep the lower end above -1");
  }
}

}  // namespace

Model cookies_model(const Meshes& meshes, const Quantities& quantities) try {
  const std::string heater = concat(heater_low, ":", heater_high);
  const pde::BoundaryValueProblem problem{
      .dim = 2,
      .terms = disc_centres.size(),
      .expansion = discs_on,
      .field_operations =
          [](std::size_t cells) {
            return static_cast<double>(disc_centres.size() * cells * cells);
          },
      // The modes, and the sampler's table of them.
      .expansion_bytes_per_cell = 2 * disc_centres.size() * sizeof(double),
      .form = CoefficientForm::affine,
      .load = heater_load,
      .request = pde::read_request(2, quantities, concat("integral(", heater, ",", heater, ")"))};
  Model model = pde::mesh_model(problem, pde::mesh_sizes(2, meshes));
  model.identity["model"] = {"cookies"};
  model.options = model.identity;
  model.weights = {Weight::uniform(-0.99, -0.2)};
  model.check_weights = check_disc_weights;
  // The mesh does not follow the discs' edges.
  model.level_order = 1;
  return model;
} catch (const Error&) {
  rethrow_with_member_names();
}

}  // namespace mobiq
