#include "problem/problem.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

void check_plan_after(void (*change)(Plan&)) {
  Job job;
  job.weights = {Weight::normal(), Weight::uniform(0, 1)};
  Plan plan;
  plan.rule = Sobol{1};
  plan.maps.resize(2);
  plan.maps[0].kind = MapKind::mobius;
  plan.maps[1].kind = MapKind::inverse_cdf;
  plan.maps[1].variable = 1;
  plan.control_variate = {{{{0, 1}, {1, 2}}}, {{0.5}}};
  change(plan);
  check_plan(plan, make_problem(job, 0, {"f"}));
}

TEST(CheckPlan, AcceptsAPlanThatFits) {
  EXPECT_NO_THROW(check_plan_after([](Plan&) {}));
}

TEST(CheckPlan, NamesWhatDoesNotFit) {
  const std::vector<std::pair<void (*)(Plan&), const char*>> cases{
      {[](Plan& p) { p.maps.pop_back(); }, "the dimension differs"},
      {[](Plan& p) { p.first_points = 100; }, "its first n"},
      {[](Plan& p) { p.shift = false; }, "no random shift"},
      {[](Plan& p) { p.maps[1].variable = 0; }, "its maps are not valid"},
      {[](Plan& p) { p.maps[1].kind = MapKind::mobius; }, "does not suit its map"},
      {[](Plan& p) { p.jumps = {-1}; }, "error bounds"},
      {[](Plan& p) {
         p.reflections = {{2, 0}};
       },
       "its rotation is not valid"},
      {[](Plan& p) {
         p.reflections = {{0.6, 0.8}};
       },
       "not normal"},
      {[](Plan& p) { p.control_variate.coefficients.clear(); }, "number of outputs"},
      {[](Plan& p) { p.control_variate.terms[0][1].variable = 0; }, "suit its control variate"}};
  for (const auto& entry : cases)
    EXPECT_TRUE(test::throws_with([&] { check_plan_after(entry.first); }, entry.second));
}

}  // namespace
}  // namespace mobiq
