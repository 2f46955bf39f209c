#include <algorithm>
#include <filesystem>
#include <random>

#include "driver/levels.hpp"

#include "store/sample_record.hpp"
#include "support/checks.hpp"
#include "support/scratch_folder.hpp"

namespace mobiq {
namespace {

using Point = std::span<const double>;

double growth(Point x) { return std::exp(x[0] / 2 + x[1] / 4); }

/// The parameter says whether the file keeps its probes; one of version 1 has none.
class StoredSums : public testing::TestWithParam<bool> {
 protected:
  StoredSums() {
    options.dim = 3;
    options.points = 256;
    options.replicates = 8;
    options.pilot = Use::off;
    options.output = folder / "run.h5";
    options.if_exists = IfExists::resume;
  }

  void edit_file(const std::function<void(RunRecord&)>& edit) const {
    RunRecord record = read_record(options.output);
    edit(record);
    test::write_bytes(options.output, encode_record(record));
  }

  /// Leaves a file, and options that extend it.
  void start(const Model& model) {
    integrate(model, options);
    if (!GetParam()) edit_file([](RunRecord& record) { record.probes.clear(); });
    options.points *= 2;
    options.replicates += 1;
  }

  /// Under another seed, the stored sums are those of a release with other random shifts.
  void change_shifts() {
    options.seed = 1;
    edit_file([](RunRecord& record) { record.job["seed"] = {"1"}; });
  }

  void expect_refused(const Model& model, const std::string& cause) const {
    const std::string before = test::contents(read_record(options.output));
    EXPECT_TRUE(test::throws_with([&] { integrate(model, options); }, cause));
    EXPECT_EQ(test::contents(read_record(options.output)), before);
  }

  void expect_as_fresh(const Model& model, bool recomputed) const {
    const std::string before = test::contents(read_record(options.output));
    Options fresh = options;
    fresh.output.clear();
    fresh.if_exists = IfExists::refuse;
    const Result expected = integrate(model, fresh);
    const Result result = integrate(model, options);
    EXPECT_EQ(result.outputs[0].replicates, expected.outputs[0].replicates);
    EXPECT_EQ(result.evaluations, expected.evaluations);
    EXPECT_EQ(warns(result, "other arithmetic"), recomputed);
    if (recomputed) {
      EXPECT_EQ(test::contents(read_record(options.output + ".superseded")), before);
    }
    EXPECT_FALSE(read_record(options.output).probes.empty());
    EXPECT_EQ(integrate(model, options).warnings, expected.warnings);
  }

  static bool warns(const Result& result, const char* text) {
    return std::ranges::any_of(result.warnings, [&](const std::string& warning) {
      return warning.find(text) != std::string::npos;
    });
  }

  test::ScratchFolder folder;
  Options options;
};

TEST_P(StoredSums, GoOnWithTheSameModel) {
  start(point_model(growth));
  expect_as_fresh(point_model(growth), false);
}

TEST_P(StoredSums, OfAnotherShiftAreComputedAgain) {
  for (const Transform transform : {Transform::mobius, Transform::inverse_cdf}) {
    options.transform = transform;
    options.seed = 0;
    std::filesystem::remove(options.output);
    std::filesystem::remove(options.output + ".prev");
    const Model model = formula_model({"cos(x[1] + x[2] / 2)"}, 3);
    start(model);
    change_shifts();
    expect_as_fresh(model, true);
  }
}

TEST_P(StoredSums, OfAnotherShiftAreNotBlamedOnTheUsersModel) {
  options.transform = GetParam() ? Transform::inverse_cdf : Transform::mobius;
  start(point_model(growth));
  change_shifts();
  expect_as_fresh(point_model(growth), true);
}

TEST_P(StoredSums, OfABuiltInModelThatHasChangedAreComputedAgain) {
  const Model model = formula_model({"exp(x[1] / 2)"}, 3);
  Model earlier = model;
  earlier.make_evaluator = formula_model({"exp(x[1] / 2) * (1 + 1e-11)"}, 3).make_evaluator;
  start(earlier);
  expect_as_fresh(model, true);
}

TEST_P(StoredSums, OfAnotherControlVariateAreComputedAgain) {
  options.transform = Transform::inverse_cdf;
  options.plan = integrate(point_model(growth), options).plan;
  options.transform = Options().transform;
  options.plan->control_variate = {{{{0, 2}}}, {{0.5}}};
  options.output = folder / "controlled.h5";
  start(point_model(growth));
  edit_file([](RunRecord& record) { record.result.plan->control_variate.coefficients = {{0.25}}; });
  const Result result = integrate(point_model(growth), options);
  EXPECT_TRUE(warns(result, "the same values now give other sums"));
}

TEST_P(StoredSums, OfAChangedSolverAreRefusedAndKept) {
  start(point_model(growth));
  expect_refused(point_model([](Point x) { return -growth(x); }), "the model has changed");
  expect_refused(point_model([](Point x) { return growth(x) * (1 + 1e-8); }),
                 "by a relative 1e-08");
  expect_as_fresh(point_model(growth), false);
}

TEST_P(StoredSums, MayDifferByTheErrorThatASolverStates) {
  const auto solver = [](double error) {
    Model model = point_model([=](Point x) { return growth(x) * (1 + error); });
    model.solver_error = 1e-6;
    return model;
  };
  start(solver(0));
  expect_refused(solver(1e-5), "by a relative 1e-05");
  EXPECT_FALSE(warns(integrate(solver(1e-7), options), "other arithmetic"));
  Model senseless = solver(0);
  senseless.solver_error = NAN;
  expect_refused(senseless, "solver_error");
}

TEST_P(StoredSums, NameTheOutputThatHasChanged) {
  const auto model = [](double factor) {
    return point_model(
        [=](Point x, std::span<double> values) {
          values[0] = 1e9 * growth(x);
          values[1] = 1e-9 * factor * x[0] * x[0];
        },
        {"large", "small"});
  };
  start(model(1));
  expect_refused(model(1.001), "output 'small' differs");
}

TEST_P(StoredSums, ShowAChangeInARareEvent) {
  const auto payoff = [](double factor) {
    return point_model([=](Point x) { return factor * std::max(x[0] - 2.5, 0.0); });
  };
  options.transform = Transform::inverse_cdf;
  start(payoff(1));
  expect_refused(payoff(2), "the model has changed");
}

TEST_P(StoredSums, ShowAChangeInAFieldAlone) {
  const auto model = [](double slope) {
    Model with_field = batch_model([=](Nodes nodes, Values values) {
      for (std::size_t k = 0; k < values.columns(); ++k) {
        for (std::size_t i = 0; i < nodes.size(); ++i)
          values[k][i] = std::cos(nodes[0][i]) + (k == 30 ? slope : 0);
      }
    });
    with_field.fields = {{"u", {33}}};
    return with_field;
  };
  options.points = 64;
  options.transform = Transform::mobius;
  start(model(0));
  expect_refused(model(0.01), "a field differs");
  expect_as_fresh(model(0), false);
}

TEST_P(StoredSums, ShowAChangeOnAFinerLevelAlone) {
  const auto model = [](double change) {
    return test::model_with_levels(
        3, 4, [=](Point x, double h) { return test::smooth(x, h) + (h < 0.2 ? change : 0); });
  };
  options.multilevel = true;
  options.rel_tol = 1e-3;
  start(model(0));
  options.points /= 2;
  options.replicates -= 1;
  expect_refused(model(1e-6), "on level 2");
  // The rounding of a difference is that of its parts, which are far larger.
  EXPECT_NO_THROW(integrate(model(1e-11), options));
}

TEST_P(StoredSums, AllowForASolversNoise) {
  for (const double noise : {1e-15, 1e-11, 1e-7, 1e-3}) {
    options.output = folder / concat(noise, ".h5");
    options.points = 256;
    // The second output is nothing but noise, as a flux is that should be 0.
    const Model model = point_model(
        [noise, random = std::make_shared<std::mt19937>(1)](Point x, std::span<double> values) {
          values[1] = std::uniform_real_distribution(-noise, noise)(*random);
          values[0] = growth(x) * (1 + values[1]);
        },
        {"f", "residual"});
    start(model);
    const Result result = integrate(model, options);
    EXPECT_EQ(result.points, 512U);
    EXPECT_FALSE(warns(result, "differ")) << noise;
  }
}

TEST_P(StoredSums, WarnOfRoundingThatIsLargerThanTheError) {
  options.dim = 1;
  options.points = 1024;
  start(point_model([](Point x) { return std::cos(x[0]); }));
  const Result result = integrate([](Point x) { return std::cos(x[0]) * (1 + 2e-11); }, options);
  EXPECT_TRUE(warns(result, "more than the error shown"));
}

TEST_P(StoredSums, StayAsTheyAreIfTheModelFailsInTheCheck) {
  start(point_model(growth));
  const std::string before = test::contents(read_record(options.output));
  EXPECT_THROW(integrate([](Point) { return std::nan(""); }, options), ModelError);
  EXPECT_EQ(test::contents(read_record(options.output)), before);
}

TEST_P(StoredSums, GainNothingFromACheckThatIsInterrupted) {
  start(point_model(growth));
  std::atomic<bool> interrupt = false;
  options.interrupt = &interrupt;
  const Model changed = point_model([&](Point x) {
    interrupt = true;
    return 2 * growth(x);
  });
  EXPECT_EQ(integrate(changed, options).status, Status::interrupted);
  options.interrupt = nullptr;
  expect_as_fresh(point_model(growth), false);
}

TEST_P(StoredSums, OfAPilotAreCheckedToo) {
  options.pilot = Use::on;
  options.points = 4096;
  const Model failing = point_model([calls = 0](Point x) mutable {
    if (++calls > 700) throw std::runtime_error("out of time");
    return growth(x);
  });
  EXPECT_THROW(integrate(failing, options), ModelError);
  ASSERT_FALSE(read_result(options.output).plan);
  if (!GetParam()) edit_file([](RunRecord& record) { record.probes.clear(); });
  expect_refused(point_model([](Point x) { return growth(x) + 1e-6; }), "the model has changed");
  expect_as_fresh(point_model(growth), false);
}

TEST_P(StoredSums, OfEveryStageOfAPilotPassTheCheck) {
  // A pole at an end and a jump make the pilot try nodes of its own choice, where the model may
  // fail.
  const Model model = point_model([](Point x) {
    if (x[0] < 1e-40) throw std::domain_error("too near the pole");
    return 1 / std::sqrt(x[0]) + (x[0] > 0.7 ? 1 : 0);
  });
  options.dim = 1;
  options.weights = {Weight::uniform(0, 1)};
  options.pilot = Use::on;
  options.points = 4096;
  std::atomic<bool> interrupt = false;
  Options stopping = options;
  stopping.interrupt = &interrupt;
  stopping.on_progress = [&](const Progress& progress) {
    if (progress.label.starts_with("pilot") && progress.done == progress.total) interrupt = true;
  };
  int turns = 0;
  for (; !integrate(model, stopping).plan; interrupt = false) {
    ASSERT_LT(++turns, 500);
    if (!GetParam()) edit_file([](RunRecord& record) { record.probes.clear(); });
  }
  EXPECT_GT(turns, 3);
  EXPECT_FALSE(std::filesystem::exists(options.output + ".superseded"));
  expect_as_fresh(model, false);
}

TEST_P(StoredSums, OfAPilotThatTookOtherSamplesAreLeftOut) {
  options.pilot = Use::on;
  options.points = 4096;
  const Model failing = point_model([calls = 0](Point x) mutable {
    if (++calls > 700) throw std::runtime_error("out of time");
    return 5 * growth(x);
  });
  EXPECT_THROW(integrate(failing, options), ModelError);
  // Another scheme has another digest.
  edit_file([&](RunRecord& record) {
    Ledger renamed;
    for (const auto& [segment, entry] : record.ledger)
      renamed[{segment.stream + 2, segment.replicate, segment.begin, segment.end}] = entry;
    record.ledger = renamed;
    for (StoredProbe& probe : record.probes) probe.segment.stream += 2;
    if (!GetParam()) record.probes.clear();
  });
  std::string told;
  options.on_message = [&](const std::string& message) { told += message; };
  expect_as_fresh(point_model(growth), false);
  EXPECT_NE(told.find("the pilot now takes other samples"), std::string::npos);
}

INSTANTIATE_TEST_SUITE_P(WithAndWithoutProbes, StoredSums, testing::Bool());

TEST(Probes, CostAFreshRunNoCallAndNoBatch) {
  const test::ScratchFolder folder;
  std::uint64_t calls = 0;
  Model model = batch_model([&](Nodes nodes, Values values) {
    EXPECT_EQ(nodes.size() % 16, 0U);
    calls += nodes.size();
    for (std::size_t i = 0; i < nodes.size(); ++i) values[0][i] = std::cos(nodes[0][i]);
  });
  model.min_batch = 16;
  Options options;
  options.dim = 2;
  options.points = 256;
  options.pilot = Use::off;
  options.transform = Transform::inverse_cdf;
  options.output = folder / "run.h5";
  EXPECT_EQ(integrate(model, options).evaluations, 256U * 16);
  EXPECT_EQ(calls, 256U * 16);
  EXPECT_EQ(read_record(options.output).probes.size(), 2U);
}

}  // namespace
}  // namespace mobiq
