#include <bit>
#include <cmath>
#include <numeric>

#include "core/require.hpp"
#include "maps/log_axis.hpp"
#include "problem/problem.hpp"
#include "rules/point_set.hpp"

namespace mobiq {
namespace {

bool suits(const CoordinateMap& map, const Density& density) {
  if (map.kind == MapKind::inverse_cdf) return density.integrable;
  if (map.kind == MapKind::mobius) return !density.is_uniform();
  // The limits stand for the ends of the range that the plan was made for.
  const double low = map.limits[0], high = map.limits[1];
  const auto is_beside = [&](double limit, double end) {
    return !std::isfinite(end) || std::abs(limit - end) <= widest_end_gap * (high - low);
  };
  return has_end(density) && density.low.x < low && low < high && high < density.high.x &&
         is_beside(low, density.low.x) && is_beside(high, density.high.x);
}

}  // namespace

void check_plan(const Plan& plan, const Problem& problem) {
  const auto expect = [](bool holds, std::string_view what) {
    require(holds, "the plan was made for another problem: ", what, "; run without --plan");
  };
  const std::size_t dim = problem.dim;
  expect(plan.maps.size() == dim && rule_dim(plan.rule) >= dim, "the dimension differs");
  expect(!needs_all_points(plan.rule) ? std::has_single_bit(plan.first_points)
                                      : plan.first_points == rule_points(plan.rule),
         "its first n does not suit its rule");
  expect(plan.shift || problem.replicates == 1, "it has no random shift");
  expect(!plan.normalise || problem.integrable(), "a weight has no finite mass");

  std::vector<bool> mapped(dim);
  for (const CoordinateMap& map : plan.maps) {
    expect(map.variable < dim && !mapped[map.variable] && map.scale > 0, "its maps are not valid");
    mapped[map.variable] = true;
    const Density& density = problem.density(map.variable);
    expect(suits(map, density), "a weight does not suit its map");
  }
  for (const std::vector<double>* list : {&plan.jumps, &plan.pole_orders, &plan.end_errors}) {
    expect(std::all_of(list->begin(), list->end(), [](double size) { return size >= 0; }),
           "its error bounds are not valid");
  }
  for (const auto& v : plan.reflections) {
    expect(v.size() == dim &&
               std::abs(std::inner_product(v.begin(), v.end(), v.begin(), 0.0) - 1) < 1e-12,
           "its rotation is not valid");
    for (std::size_t j = 0; j < dim; ++j) {
      expect(v[j] == 0 || problem.density(j).is_normal(), "it rotates weights that are not normal");
    }
  }
  const ControlVariate& control = plan.control_variate;
  if (control.terms.empty()) return;
  expect(control.coefficients.size() == problem.outputs.size(), "the number of outputs differs");
  for (const auto& coefficients : control.coefficients) {
    expect(coefficients.empty() || coefficients.size() == control.terms.size(),
           "its control variate is not valid");
  }
  for (const auto& term : control.terms) {
    expect(!term.empty(), "its control variate is not valid");
    for (const auto& factor : term) {
      const auto same = [&](const auto& other) { return other.variable == factor.variable; };
      expect(factor.variable < dim && std::count_if(term.begin(), term.end(), same) == 1 &&
                 factor.degree >= 1 &&
                 factor.degree <= max_degree(problem.density(factor.variable)),
             "a weight does not suit its control variate");
    }
  }
}

}  // namespace mobiq
