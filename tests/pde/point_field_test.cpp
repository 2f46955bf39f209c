#include "pde/point_field/point_field.hpp"

#include <Eigen/Dense>

#include "pde/samples.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

using pde::Point;

/// A row for each sample, and a column for each point.
Eigen::MatrixXd samples_of(const MaternField& matern, const pde::Box& box, std::size_t level,
                           const std::vector<Point>& points, std::size_t count) {
  const auto field = std::make_shared<const pde::SpatialField>(matern, box, box.longest_side() / 8);
  const pde::PointField at_points(field, level, points);
  const pde::PointField::Scratch scratch = at_points.make_scratch();
  const Columns x = test::normal_nodes(field->variables(), count);
  Eigen::MatrixXd values(count, points.size());
  for (std::size_t first = 0; first < count; first += pde::block) {
    at_points.sample(x.nodes(count), first, pde::block, scratch);
    values.middleRows<pde::block>(static_cast<long>(first)) =
        Eigen::Map<Eigen::MatrixXd>(scratch.values[0], pde::block, values.cols());
  }
  return values;
}

Eigen::MatrixXd covariance_of(const MaternField& field, const std::vector<Point>& points) {
  const auto size = std::ssize(points);
  const double nu = field.smoothness;
  return Eigen::MatrixXd::NullaryExpr(size, size, [&](long i, long j) {
    double squares = 0;
    for (std::size_t axis = 0; axis < field.lengths.size(); ++axis)
      squares += std::pow((points[i][axis] - points[j][axis]) / field.lengths[axis], 2);
    const double s = std::sqrt(2 * nu * squares);
    return field.variance *
           (s == 0 ? 1 : 2 * std::pow(s / 2, nu) * std::cyl_bessel_k(nu, s) / std::tgamma(nu));
  });
}

/// Both diagonals have points, as have the corners, where a periodic field would wrap round.
std::vector<Point> spread_over(const pde::Box& box) {
  std::vector<Point> points;
  for (const double t : {0.0, 0.03, 0.11, 0.5, 0.54, 0.89, 1.0}) {
    for (const double u : {t, 1 - t, 0.3}) {
      points.push_back({box.low[0] + t * box.side(0), box.low[1] + u * box.side(1),
                        box.low[2] + t * u * box.side(2)});
    }
  }
  return points;
}

TEST(PointField, WithAllTermsHasTheMaternCovariance) {
  constexpr std::size_t count = 1 << 13;
  for (const std::size_t dim : {1, 2, 3}) {
    const pde::Box box{dim, {-3, 10, 0}, {5, 14, 4}};
    MaternField field{.smoothness = dim == 3 ? 2.5 : 1, .variance = 2, .all_terms = true};
    field.lengths = dim == 3 ? std::vector{4.0, 3.0, 3.0} : std::vector{2.0, 0.7};
    field.lengths.resize(dim);
    const std::vector<Point> points = spread_over(box);
    const Eigen::MatrixXd g = samples_of(field, box, dim == 3 ? 1 : 4, points, count);
    const Eigen::MatrixXd error = g.transpose() * g / count - covariance_of(field, points);
    // An entry's standard error is at most 0.031.
    EXPECT_LT(error.cwiseAbs().maxCoeff(), 0.11) << dim;
  }
}

// Their variance is too small to show in the covariance, so they are looked at alone.
TEST(PointField, ShortWavesAreAlikeEverywhere) {
  constexpr std::size_t count = 1 << 12;
  const MaternField field{.length = 0.2, .smoothness = 0.5, .all_terms = true};
  std::vector<Point> points;
  for (const double x : {0.0, 0.25, 0.5, 1.0}) {
    for (const double y : {0.0, 0.25, 0.5, 1.0}) points.push_back({x, y, 0});
  }
  const Eigen::MatrixXd added =
      samples_of(field, {2}, 3, points, count) - samples_of(field, {2}, 2, points, count);
  const Eigen::VectorXd variances = added.colwise().squaredNorm() / count;
  EXPECT_LT(variances.maxCoeff() / variances.minCoeff(), 1.15);
  EXPECT_LT(variances.maxCoeff(), 0.1);
}

TEST(PointField, IsConditionedAsAGaussianVectorIs) {
  constexpr std::size_t count = 1 << 14;
  const std::vector<Point> points{{0.2, 0.3}, {0.7, 0.6}, {0.3, 0.35}, {0.6, 0.9}, {1, 0}};
  for (const bool all_terms : {false, true}) {
    const MaternField field{.terms = 300,
                            .lengths = {0.6, 0.3},
                            .all_terms = all_terms,
                            .data = {{points[0], 1.5, 0}, {points[1], -1, 0.5}}};
    const Eigen::MatrixXd prior = covariance_of(field, points);
    Eigen::Matrix2d measured = prior.topLeftCorner<2, 2>();
    measured(1, 1) += 0.25;
    const Eigen::MatrixXd gain = prior.leftCols<2>() * measured.inverse();
    Eigen::MatrixXd g = samples_of(field, {2}, 3, points, count);
    g.rowwise() -= (gain * Eigen::Vector2d(1.5, -1)).transpose();
    EXPECT_LT(g.col(0).cwiseAbs().maxCoeff(), 1e-6);
    EXPECT_LT(g.colwise().mean().cwiseAbs().maxCoeff(), 0.025);
    const Eigen::MatrixXd posterior = prior - gain * prior.topRows<2>();
    EXPECT_LT((g.transpose() * g / count - posterior).cwiseAbs().maxCoeff(), 0.035);
  }
}

TEST(PointField, HasTheSameBitsOnEveryCpu) {
  const MaternField field{.all_terms = true, .data = {{{0.2, 0.3}, 1.5, 0.1}}};
  const auto sample = [&] { return samples_of(field, {2}, 2, spread_over({2}), pde::block); };
  const Eigen::MatrixXd first = sample();
  test::on_every_target([&] { EXPECT_EQ(sample(), first); });
}

}  // namespace
}  // namespace mobiq
