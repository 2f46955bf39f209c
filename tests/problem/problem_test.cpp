#include "problem/problem.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

Problem problem_after(void (*change)(Job&)) {
  Job job;
  job.dim = 2;
  change(job);
  return make_problem(job, 0, {"f"});
}

TEST(MakeProblem, FillsInDefaults) {
  const Problem problem = problem_after([](Job& j) { j.scale = {3}; });
  EXPECT_EQ(problem.points, 65'536U);
  EXPECT_EQ(problem.replicates, 16U);
  EXPECT_EQ(problem.scale, (std::vector<double>{3, 3}));
  EXPECT_TRUE(problem.density(1).is_normal());
  EXPECT_TRUE(problem.has_pilot());
  EXPECT_EQ(problem_after([](Job& j) { j.rel_tol = 0.1; }).points, 4'194'304U);
}

TEST(MakeProblem, OptionsImplyOthers) {
  EXPECT_EQ(problem_after([](Job& j) { j.scramble = true; }).rule, RuleFamily::net);
  const Problem plain = problem_after([](Job& j) { j.plain = true; });
  EXPECT_EQ(plain.replicates, 1U);
  EXPECT_EQ(plain.transform, Transform::mobius);
  EXPECT_FALSE(plain.has_pilot());
}

TEST(MakeProblem, KeepsAPrimeAndRoundsOtherSizesDown) {
  const Problem prime = problem_after([](Job& j) { j.points = 1009; });
  EXPECT_EQ(prime.points, 1009U);
  EXPECT_TRUE(prime.exact_points);
  const Problem square = problem_after([](Job& j) { j.points = 961; });
  EXPECT_EQ(square.points, 512U);
  EXPECT_EQ(square.notes.size(), 1U);
  // 2^59 - 55 is prime, but far too large for a lattice search.
  EXPECT_FALSE(problem_after([](Job& j) { j.points = (1ULL << 59) - 55; }).exact_points);
}

TEST(MakeProblem, RefusesContradictions) {
  const std::vector<std::pair<void (*)(Job&), const char*>> cases{
      {[](Job& j) { j.mean = {1}; }, "--mean needs --covariance"},
      {[](Job& j) { j.centre.assign(3, 0); }, "3 values for 2"},
      {[](Job& j) { j.randomised = true; }, "one variable"},
      {[](Job& j) { j.mobius_dims = 3; }, "more than --dim"},
      {[](Job& j) { j.order = 5; }, "from 1 to 4"},
      {[](Job& j) {
         j.replicates = 1;
         j.abs_tol = 1;
       },
       "needs an error estimate"},
      {[](Job& j) {
         j.pilot = Use::off;
         j.rotation = Use::on;
       },
       "drop --pilot off"}};
  for (const auto& entry : cases)
    EXPECT_TRUE(test::throws_with([&] { problem_after(entry.first); }, entry.second));
}

TEST(MakeProblem, TakesWhatTheModelStates) {
  Model model = batch_model([](Nodes, Values) {}, {"a", "b"});
  model.dim = 3;
  model.weights = {Weight::uniform(0, 1)};
  model.variances = {1};
  Job job;
  const Problem problem = make_problem(job, model);
  EXPECT_EQ(problem.outputs, (std::vector<std::string>{"a", "b", "variance(b)"}));
  EXPECT_TRUE(problem.density(2).is_uniform());
  job.multilevel = true;
  EXPECT_TRUE(test::throws_with([&] { make_problem(job, model); }, "two or more levels"));
}

}  // namespace
}  // namespace mobiq
