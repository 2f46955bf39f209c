#include <numbers>

#include "core/random.hpp"
#include "mixtures/mixture_fit.hpp"
#include "mixtures/quadratic_fit.hpp"
#include "mixtures/shrinkage.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

/// Independent draws, by the method of Box and Muller.
std::vector<Vector> draws_from(const Mixture& mixture, std::size_t count) {
  std::vector<Vector> points;
  for (std::size_t i = 0; i < count; ++i) {
    const RandomKey key = RandomKey(7)[i];
    Vector& point = points.emplace_back();
    for (std::size_t j = 0; j < mixture[0].mean.size(); ++j) {
      point.push_back(std::sqrt(-2 * std::log(key[j][0].uniform())) *
                      std::cos(2 * std::numbers::pi * key[j][1].uniform()));
    }
    component_at(mixture, key.uniform()).transform(point);
  }
  return points;
}

PointCloud even_cloud(const std::vector<Vector>& points) {
  return {
      {points.begin(), points.end()}, Vector(points.size(), 1), static_cast<double>(points.size())};
}

NormalComponent thin_plate() {
  return {{1, -2, 0.5}, 1.5, {{0.6, 0, 0.8}}, {0.01}, {0, -0.6, 0.8}};
}

TEST(Mixture, HasTheDensityOfANormal) {
  const NormalComponent plate = thin_plate();
  // The point is 2 deviations out along the thin direction, and 1 across it.
  const Vector point{1 + 0.012, -2 + 1.5, 0.5 + 0.016};
  EXPECT_NEAR(plate.log_density(point), -2.5 - std::log(0.01 * 1.5 * 1.5), 1e-12);
}

TEST(Mixture, ItsWeightsHaveTheMeanOne) {
  const Mixture mixture = with_rounded_shares({thin_plate(), standard_normal(3), {{2, 0, 0}, 0.7}});
  double shares = 0, sum = 0;
  for (const NormalComponent& component : mixture) shares += component.share;
  EXPECT_EQ(shares, 1);
  for (const Vector& point : draws_from(mixture, 20000))
    sum += std::exp(-log_density_ratios(mixture, point)[0]);
  EXPECT_NEAR(sum / 20000, 1, 0.03);
}

TEST(Mixture, TheFirstCoordinateGoesAlongTheLead) {
  Vector point{2, 0, 0};
  NormalComponent{{0, 0, 0}, 1, {}, {}, {0, 0.6, 0.8}}.transform(point);
  EXPECT_NEAR(std::abs(0.6 * point[1] + 0.8 * point[2]), 2, 1e-14);
}

TEST(NormalFit, FindsAThinDirectionAndNoOther) {
  const auto points = draws_from({thin_plate()}, 400);
  const NormalComponent fit = fit_normal(even_cloud(points), {});
  ASSERT_EQ(fit.scales.size(), 1U);
  EXPECT_NEAR(fit.scales[0], 0.01, 0.001);
  EXPECT_NEAR(fit.scale, 1.5, 0.1);
  EXPECT_LT(fit.squared_distance(thin_plate().mean), 0.05);
}

TEST(NormalFit, LeavesLittleNoiseInTheMeanOfManyVariables) {
  NormalComponent shifted = standard_normal(100);
  shifted.mean[7] = 3;
  const auto points = draws_from({shifted}, 40);
  // The plain mean would be off by 100 / 40.
  EXPECT_LT(squared_gap(fit_normal(even_cloud(points), {}).mean, shifted.mean), 0.3);
}

TEST(NormalFit, SplitsFourBlobsButNotOne) {
  Mixture blobs;
  for (const double x : {-3.5, 3.5}) {
    for (const double y : {-3.5, 3.5}) blobs.push_back({{x, y}, 0.7});
  }
  const auto four = draws_from(with_rounded_shares(blobs), 80),
             one = draws_from({thin_plate()}, 500);
  EXPECT_EQ(split_cloud(even_cloud(four), {.least_scale = 0.7}, 24).size(), 4U);
  EXPECT_EQ(split_cloud(even_cloud(four), {}, 2).size(), 2U);
  EXPECT_EQ(split_cloud(even_cloud(one), {}, 24).size(), 1U);
}

TEST(MixtureFit, AddsComponentsForAFunnelButNotForANormal) {
  auto points = draws_from({standard_normal(2)}, 3000);
  const auto components = [&] {
    return with_more_components({fit_normal(even_cloud(points), {})}, even_cloud(points), 4).size();
  };
  EXPECT_EQ(components(), 1U);
  for (Vector& point : points) point[1] *= std::exp(point[0] / 2);
  EXPECT_GT(components(), 2U);
}

TEST(Shrinkage, FindsFewSlopesAmongMoreVariablesThanPoints) {
  const auto points = draws_from({standard_normal(200)}, 100);
  Vector values;
  for (const Vector& point : points) values.push_back(3 * point[5] - 4 * point[90]);
  const Vector direction = unit_vector(shrunk_slopes({points.begin(), points.end()}, values));
  EXPECT_GT(0.6 * direction[5] - 0.8 * direction[90], 0.98);
}

TEST(LaplaceFit, IsExactForALinearMeasurement) {
  const auto points = draws_from({standard_normal(3)}, 40);
  Vector values;
  for (const Vector& point : points)
    values.push_back(-std::pow((0.6 * point[0] + 0.8 * point[2] - 1) / 0.01, 2) / 2);
  const LaplaceFit fit = laplace_fit({points.begin(), points.end()}, values).value_or(LaplaceFit{});
  ASSERT_EQ(fit.power, 1);
  EXPECT_NEAR(fit.normal.scales[0], 1 / std::sqrt(10001), 1e-9);
  EXPECT_NEAR(fit.normal.mean[2], 0.8 * 10000 / 10001, 1e-9);
}

}  // namespace
}  // namespace mobiq
