#include "maps/log_axis.hpp"

#include <numeric>

#include "maps/node_map.hpp"
#include "mobiq/core/batch.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

/// A lower end, an upper end and both, without and with poles.
const std::vector<Weight>& weights_with_ends() {
  static const std::vector<Weight> weights{
      Weight::uniform(2, 6),
      Weight::formula("if(x>0, x^2*exp(-x), 0)"),
      Weight::formula("if(x<-1, exp(x), 0)"),
      Weight::formula("if(x>0, x^-0.5*exp(-x), 0)"),
      Weight::formula("if(x>0 && x<1, x*(1-x)^-0.5, 0)"),
  };
  return weights;
}

/// Its limits are as near to the ends as nodes can be, and far out in a tail.
CoordinateMap widest_map(const Density& density) {
  const auto [least, greatest] = innermost_nodes(density);
  return {0, MapKind::log_mobius, 0.25, 2, false, {std::max(least, -1e3), std::min(greatest, 1e3)}};
}

constexpr std::size_t midpoints = 2048;

struct WeightedNodes {
  std::vector<double> x = std::vector<double>(midpoints), weights = x;
};

/// The nodes and weights of the midpoint rule.
WeightedNodes midpoint_rule(const Weight& weight, const CoordinateMap& map) {
  std::vector<std::uint64_t> cube(midpoints);
  for (std::size_t i = 0; i < midpoints; ++i) cube[i] = (2 * i + 1) * ((1ULL << 63) / midpoints);
  WeightedNodes nodes;
  NodeMap node_map({map}, {weight}, 1e-200, midpoints);
  node_map.begin(midpoints);
  node_map.map(0, cube.data(), nodes.x.data());
  node_map.finish(nodes.weights.data());
  return nodes;
}

TEST(LogAxis, MakesARoundTrip) {
  for (const Weight& weight : weights_with_ends()) {
    SCOPED_TRACE(weight.description());
    const Density& density = weight.density();
    for (int quarters = -80; quarters <= 80; ++quarters) {
      const double y = quarters / 4.0, x = from_log_axis(density, y);
      // The rounding of x moves y by that over dx/dy.
      const double rounding = 0x1p-52 * std::abs(x) / std::exp(log_axis_log_slope(density, y));
      EXPECT_NEAR(to_log_axis(density, x), y, 1e-14 + rounding);
    }
  }
}

TEST(LogAxis, StaysInsideTheRange) {
  for (const Weight& weight : weights_with_ends()) {
    SCOPED_TRACE(weight.description());
    const Density& density = weight.density();
    for (const double y : {-HUGE_VAL, -1e3, 1e3, HUGE_VAL}) {
      EXPECT_GT(from_log_axis(density, y), density.low.x);
      EXPECT_LT(from_log_axis(density, y), density.high.x);
    }
    EXPECT_TRUE(std::isfinite(to_log_axis(density, density.low.x)));
    EXPECT_TRUE(std::isfinite(to_log_axis(density, density.high.x)));
  }
}

TEST(LogAxis, HasTheSlopeOfItsDifferenceQuotients) {
  constexpr double h = 1e-4;
  for (const Weight& weight : weights_with_ends()) {
    const Density& density = weight.density();
    for (const double y : {-5.0, -0.5, 0.0, 2.0, 6.0}) {
      const double slope =
          (from_log_axis(density, y + h) - from_log_axis(density, y - h)) / (2 * h);
      EXPECT_NEAR(log_axis_log_slope(density, y), std::log(slope), 1e-8) << weight.description();
    }
  }
}

TEST(LogAxis, TheMeanWeightIsOne) {
  for (const Weight& weight : weights_with_ends()) {
    test::on_every_target([&] {
      const auto weights = midpoint_rule(weight, widest_map(weight.density())).weights;
      EXPECT_NEAR(double(std::accumulate(weights.begin(), weights.end(), 0.0L)) / midpoints, 1,
                  1e-12)
          << weight.description();
    });
  }
}

TEST(LogAxis, AddLogWeightsAgreesWithNodeMap) {
  for (const Weight& weight : weights_with_ends()) {
    SCOPED_TRACE(weight.description());
    const Density& density = weight.density();
    const CoordinateMap map = widest_map(density);
    const auto [x, weights] = midpoint_rule(weight, map);
    std::vector<double> logarithms(midpoints, 7);
    add_log_weights(map, density, x, logarithms.data());
    std::size_t compared = 0;
    for (std::size_t i = 0; i < midpoints; ++i) {
      // `add_log_weights` sees only the rounded x, which blurs its distance from an end.
      const double distance = std::min(x[i] - density.low.x, density.high.x - x[i]);
      const double blur = 0x1p-52 * std::abs(x[i]) / distance;
      if (weights[i] < 1e-100 || blur > 1e-3) continue;
      EXPECT_NEAR(logarithms[i] - 7, std::log(weights[i]), 1e-12 + 2 * blur) << x[i];
      ++compared;
    }
    EXPECT_GT(compared, midpoints * 3 / 4);
  }
}

TEST(LogAxis, LimitsKeepTheMassAtAnEndAndDropThatInATail) {
  const CoordinateMap map{0, MapKind::log_mobius, 0, 1, false, {0.1, 2}};
  const auto [x, weights] = midpoint_rule(Weight::formula("if(x>0, exp(-x), 0)"), map);
  EXPECT_EQ(x.front(), 0.1);
  EXPECT_EQ(x.back(), 2);
  // The weights jump at the upper limit, so the rule is good only to about one node.
  EXPECT_NEAR(std::accumulate(weights.begin(), weights.end(), 0.0) / midpoints, -std::expm1(-2.0),
              1.0 / midpoints);
}

}  // namespace
}  // namespace mobiq
