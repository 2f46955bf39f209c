// The library as a user's program calls it, without MPI.
#include <numbers>

#include "mobiq/mobiq.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

using Point = std::span<const double>;

Options small_job(std::size_t dim) {
  Options options;
  options.dim = dim;
  options.points = 4096;
  return options;
}

void expect_close(const OutputEstimate& output, double exact, double most_error) {
  ASSERT_TRUE(output.std_error);
  EXPECT_NEAR(output.estimate, exact, 5 * *output.std_error);
  EXPECT_LT(*output.std_error, most_error);
}

TEST(Library, ALambdaGivesTheSameBitsByPointByBatchAndOnThreads) {
  Options options = small_job(2);
  const Result by_point = integrate([](Point x) { return std::exp(x[0] + x[1] / 4); }, options);
  EXPECT_EQ(by_point.status, Status::done);
  expect_close(by_point.outputs[0], std::exp(17.0 / 32), 1e-5);

  options.threads = 3;
  const Model model = batch_model([](Nodes x, Values f) {
    for (std::size_t i = 0; i < x.size(); ++i) f[0][i] = std::exp(x[0][i] + x[1][i] / 4);
  });
  EXPECT_EQ(integrate(model, options).outputs[0].replicates, by_point.outputs[0].replicates);
}

TEST(Library, ACallableWeightIsIntegratedAgainstAsGiven) {
  Options options = small_job(1);
  options.weights = {Weight::callable([](double x) { return 1 / std::cosh(x); })};
  const auto moments = [](Point x, std::span<double> f) {
    f[0] = x[0] * x[0];
    f[1] = std::cos(x[0]);
  };
  const Result result = integrate(point_model(moments, {"square", "cosine"}), options);
  constexpr double pi = std::numbers::pi;
  expect_close(result.outputs[0], pi * pi * pi / 4, 1e-6);
  expect_close(result.outputs[1], pi / std::cosh(pi / 2), 1e-6);
  EXPECT_EQ(result.outputs[1].name, "cosine");
}

TEST(Library, AConstructedLatticeServesAsTheRule) {
  Options options = small_job(2);
  options.points = 1021;
  options.given_rule =
      construct_lattice({.dim = 2, .points = 1021, .smoothness = 2, .weights = {{1, 1}}});
  const Result result = integrate([](Point x) { return std::cos(x[0] + x[1]); }, options);
  EXPECT_EQ(result.points, 1021U);
  expect_close(result.outputs[0], std::exp(-1.0), 1e-3);
}

TEST(Library, BadOptionsThrow) {
  const double nan = std::nan("");
  const std::vector<std::pair<std::function<void(Options&)>, const char*>> cases{
      {[](Options& o) { o.dim = 100'001; }, "limit"},
      {[](Options& o) { o.threads = 0; }, "`threads`"},
      {[](Options& o) { o.points = max_points + 1; }, "2^62"},
      {[](Options& o) { o.replicates = 10'001; }, "`replicates`"},
      {[&](Options& o) { o.rel_tol = nan; }, "tolerance"},
      {[&](Options& o) { o.confidence = nan; }, "`confidence`"},
      {[&](Options& o) { o.scale = {nan}; }, "`scale`"},
      {[&](Options& o) { o.centre = {nan}; }, "`centre`"},
      {[&](Options& o) { o.min_weight = nan; }, "`min_weight`"},
      {[](Options& o) { o.order = 5; }, "`order`"},
      {[](Options& o) { o.weights.assign(3, Weight::normal()); }, "3 values for 2"},
      {[](Options& o) {
         o.covariance = {1, 0, 1};
       },
       "2 by 2"},
      {[](Options& o) {
         o.given_rule = Lattice{4096, {1}};
       },
       "1 dimensions"},
      {[](Options& o) { o.given_rule = DigitalNet{}; }, "0 dimensions"},
      {[](Options& o) { o.if_exists = IfExists::resume; }, "`output`"},
      {[](Options&) { Weight::normal(0, 0); }, "positive scale"},
      {[](Options&) { Weight::uniform(1, 1); }, "lower end"},
      {[&](Options&) { Weight::student(nan); }, "not a finite number"},
      {[](Options&) { Weight::callable([](double x) { return std::sin(x); }); }, "not negative"},
      {[](Options&) { Weight::callable(nullptr); }, "empty function"},
      {[](Options&) { batch_model(nullptr); }, "empty function"},
      {[](Options&) { point_model(nullptr); }, "empty function"},
      {[](Options& o) { integrate(Model{}, o); }, "no evaluator"},
      {[](Options& o) { integrate(batch_model([](Nodes, Values) {}, {}), o); }, "no outputs"},
      {[](Options& o) { integrate(keister_model(3), o); }, "3 variables"}};
  for (const auto& entry : cases) {
    const auto call = [&] {
      Options options = small_job(2);
      entry.first(options);
      integrate([](Point x) { return x[0]; }, options);
    };
    EXPECT_TRUE(test::throws_with(call, entry.second));
  }
}

TEST(Library, AFaultyModelThrows) {
  const std::vector<std::pair<BatchFunction, const char*>> cases{
      {[](Nodes, Values) {}, "is NaN at x = ("},
      {[](Nodes, Values f) { std::ranges::fill(f[0], HUGE_VAL); }, "is inf at x = ("},
      {[](Nodes, Values) { throw std::runtime_error("no licence"); }, "no licence"}};
  for (const auto& entry : cases) {
    const auto call = [&] { integrate(batch_model(entry.first), small_job(2)); };
    EXPECT_TRUE(test::throws_with<ModelError>(call, entry.second));
  }
}

}  // namespace
}  // namespace mobiq
