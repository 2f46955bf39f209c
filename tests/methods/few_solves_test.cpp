#include "methods/few_solves/few_solves.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "support/serial_executor.hpp"
#include "support/small_runs.hpp"

namespace mobiq {
namespace {

/// Notes how many calls each round has.
class RoundCounter : public test::SerialExecutor {
 public:
  using SerialExecutor::SerialExecutor;

  void complete(const TaskSet& task_set, const std::function<bool()>& on_segment) override {
    std::uint64_t& calls = rounds.emplace_back();
    for (const TaskSet::Task& task : task_set.tasks) calls += task.segment.end - task.segment.begin;
    SerialExecutor::complete(task_set, on_segment);
  }

  std::vector<std::uint64_t> rounds;
};

struct Solved {
  Result result;
  bool finished = false;
  std::uint64_t calls = 0;
  std::vector<std::uint64_t> rounds;

  const OutputEstimate& output() const { return result.outputs[0]; }
  double half_width() const {
    const auto [low, high] = output().interval.value_or(std::array{-HUGE_VAL, HUGE_VAL});
    return (high - low) / 2;
  }
};

Job budget_job(std::size_t dim, std::uint64_t budget, bool smooth = false) {
  Job job;
  job.dim = dim;
  job.budget = budget;
  job.smooth = smooth;
  return job;
}

Solved solve(const Job& job, const test::Function& f, std::vector<Stage> stages = {}) {
  Solved solved;
  const Problem problem = make_problem(job, point_model([&](std::span<const double> x) {
                                         ++solved.calls;
                                         return f(x);
                                       }));
  RoundCounter executor(problem);
  PilotCost cost;
  solved.finished = run_few_solves(problem, stages, executor, cost, solved.result);
  solved.rounds = executor.rounds;
  return solved;
}

double wave(std::span<const double> x) {
  double sum = 0;
  for (std::size_t j = 0; j < x.size(); ++j) sum += x[j] / static_cast<double>(j + 1);
  return std::cos(sum);
}

/// No rotation or product makes this one easy.
double saturating(std::span<const double> x) {
  double sum = 1;
  for (std::size_t j = 0; j < x.size(); ++j) sum += std::exp(x[j] / static_cast<double>(j + 2));
  return 1 / sum;
}

TEST(FewSolves, AnyBudgetIsUsedToTheLastCall) {
  std::mt19937 random(1);
  const std::array<test::Function, 3> functions{
      wave, saturating, [](auto x) { return x[0] + x.back() > 0.3 ? 2.0 : 1.0; }};
  for (int trial = 0; trial < 150; ++trial) {
    const Job job =
        budget_job(1 + random() % (trial % 2 == 0 ? 6 : 40),
                   min_budget + random() % (trial % 5 == 0 ? 400 : 90), random() % 2 == 0);
    const test::Function& f = functions[trial % 3];
    const Solved fresh = solve(job, f);
    EXPECT_EQ(fresh.calls, job.budget) << trial;
    EXPECT_EQ(fresh.result.evaluations, job.budget) << trial;
    Job raised = job;
    raised.budget += 1 + random() % (trial % 4 == 0 ? 5 : 300);
    EXPECT_EQ(solve(raised, f, {{job.budget, job.budget}}).calls, raised.budget) << trial;
  }
}

TEST(FewSolves, ASmoothModelGetsAllDigitsFromAFewHundredCalls) {
  const Solved solved = solve(budget_job(2, 300), wave);
  EXPECT_EQ(solved.result.status, Status::done);
  EXPECT_NEAR(solved.output().estimate, std::exp(-0.625), 1e-13);
}

TEST(FewSolves, ARotationMakesARidgeOneDimensional) {
  double variance = 0;
  for (int j = 1; j <= 20; ++j) variance += 1.0 / (j * j);
  EXPECT_NEAR(solve(budget_job(20, 600), wave).output().estimate, std::exp(-variance / 2), 1e-9);
}

TEST(FewSolves, OnlySmoothLetsTheGridGiveTheInterval) {
  const Solved plain = solve(budget_job(4, 600), saturating);
  const Solved smooth = solve(budget_job(4, 600, true), saturating);
  EXPECT_EQ(plain.output().method, "sparse-grid");
  EXPECT_GT(plain.half_width(), plain.output().grid_error.value_or(HUGE_VAL));
  EXPECT_NEAR(smooth.half_width(), smooth.output().grid_error.value_or(0), 1e-14);
  EXPECT_LT(smooth.half_width(), plain.half_width() / 10);
  EXPECT_NEAR(plain.output().estimate, smooth.output().estimate, plain.half_width());
}

TEST(FewSolves, WhatTheGridCannotSeeIsInTheIntervalEvenIfSmooth) {
  const auto hidden = [](auto x) {
    double product = 1e-3;
    for (const double variable : x) product *= std::sin(variable) * std::sin(variable);
    return x[0] + product;
  };
  const double mean = 1e-3 * std::pow((1 - std::exp(-2)) / 2, 8);
  int held = 0;
  for (Job job = budget_job(8, 300, true); job.seed < 40; ++job.seed) {
    const Solved solved = solve(job, hidden);
    held += std::abs(solved.output().estimate - mean) <= solved.half_width() ? 1 : 0;
  }
  // The product is so skewed that 70 random points miss its peaks on one seed in seven. The grid's
  // own bound would hold on none.
  EXPECT_GE(held, 30);
}

TEST(FewSolves, ATermThatVanishesOnTheAxesIsInTheIntervalEvenIfSmooth) {
  using std::numbers::pi;
  const auto squared = [](double x) { return x * x; };
  struct Case {
    Weight weight;
    std::uint64_t budget;
    test::Function f;
    double mean;
  };
  const std::array<Case, 3> cases{{
      {Weight::normal(), 1000,
       [&](auto x) {
         return 1 / (1 + 9 * x[0] * x[0]) + 0.01 * squared(std::sin(x[1]) * std::sin(x[2]));
       },
       std::sqrt(pi / 18) * std::exp(1.0 / 18) * std::erfc(std::sqrt(1.0 / 18)) +
           0.01 * squared((1 - std::exp(-2)) / 2)},
      {Weight::student(1), 256,
       [&](auto x) {
         return (squared(std::atan(x[0]) * std::atan(x[2])) + 1 / (1 + x[2] * x[2])) /
                (1 + x[1] * x[1]);
       },
       squared(pi * pi / 12) / 2 + 0.25},
      {Weight::uniform(-1, 1), 100,
       [](auto x) {
         return std::cos(x[0]) / (1 + 4 * x[1] * x[1]) + 1e-3 * std::pow(x[0] * x[2], 4);
       },
       std::sin(1) * std::atan(2) / 2 + 1e-3 / 25},
  }};
  for (const Case& hidden : cases) {
    Job job = budget_job(3, hidden.budget, true);
    job.weights = {hidden.weight};
    for (job.seed = 0; job.seed < 4; ++job.seed) {
      const Solved solved = solve(job, hidden.f);
      EXPECT_NEAR(solved.output().estimate, hidden.mean, solved.half_width()) << job.budget;
    }
  }
}

TEST(FewSolves, AJumpIsLeftToTheRandomPoints) {
  const Solved solved = solve(budget_job(3, 1000), [](auto x) {
    return x[0] > 0.3 && x[1] > -0.2 && x[2] < 1.1 ? 1.0 : 0.0;
  });
  const auto above = [](double x) { return std::erfc(x / std::numbers::sqrt2) / 2; };
  EXPECT_NE(solved.output().method, "sparse-grid");
  EXPECT_GE(solved.result.points * solved.output().replicates.size(), 768U);
  EXPECT_NEAR(solved.output().estimate, above(0.3) * above(-0.2) * above(-1.1),
              solved.half_width());
}

TEST(FewSolves, ItsRoundsKeep64RanksBusy) {
  for (const std::size_t dim : {3, 8, 100}) {
    std::uint64_t turns = 0;
    for (const std::uint64_t calls : solve(budget_job(dim, 1000), saturating).rounds)
      turns += (calls + 63) / 64;
    // 16 turns would be perfect.
    EXPECT_LE(turns, 20U) << dim;
  }
}

TEST(FewSolves, ADivergentIntegralIsUnreliableAndAPolynomialIsNot) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Job job = budget_job(1, 60);
    job.seed = seed;
    EXPECT_EQ(solve(job, [](auto x) { return std::exp(0.55 * x[0] * x[0]); }).result.status,
              Status::unreliable);
    EXPECT_EQ(solve(job, [](auto x) { return std::pow(x[0], 6); }).result.status, Status::done);
  }
}

TEST(FewSolves, ARareEventGoesToThePlannerWhileThereAreCallsLeft) {
  const Solved solved =
      solve(budget_job(2, 5000), [](auto x) { return x[0] + x[1] > 7 ? 1.0 : 0.0; });
  EXPECT_FALSE(solved.finished);
  EXPECT_LT(solved.calls, 1500U);
}

TEST(FewSolves, ItStopsAtATolerance) {
  Job job = budget_job(3, 10'000, true);
  job.rel_tol = 1e-6;
  const Solved solved = solve(job, saturating);
  EXPECT_EQ(solved.result.status, Status::done);
  EXPECT_LE(solved.calls, 1024U);
  EXPECT_LE(solved.half_width(), 1e-6 * solved.output().estimate);
}

}  // namespace
}  // namespace mobiq
