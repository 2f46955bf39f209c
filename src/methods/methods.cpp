#include "methods/methods.hpp"

#include <algorithm>
#include <array>

#include "core/text.hpp"
#include "methods/doubling/doubling.hpp"
#include "methods/multilevel/multilevel.hpp"
#include "planning/choosing/corrections.hpp"
#include "statistics/fitted_control.hpp"

namespace mobiq {
namespace {

struct Method {
  bool (*suits)(const Problem&);
  decltype(&run_method) run;
  const char *estimate, *interval;
};

constexpr const char* interval_of_levels =
    "from the scatter of each level's replicates, plus the discretisation error. It assumes that "
    "they have missed nothing large, and that finer levels go on converging alike";

/// The last one suits every problem.
constexpr std::array method_list{
    Method{
        [](const Problem& problem) { return problem.extrapolate; }, run_multilevel,
        "the mean on the coarsest level, plus the mean difference from each extrapolated level to "
        "the next",
        interval_of_levels},
    Method{[](const Problem& problem) { return problem.multilevel; }, run_multilevel,
           "the mean on the coarsest level, plus the mean difference from each level to the next",
           interval_of_levels},
    Method{[](const Problem& /*problem*/) { return true; }, run_doubling,
           "the mean of independent replicates of the rule",
           "from their scatter. It assumes that they have missed nothing large"},
};

const Method& method_for(const Problem& problem) {
  return *std::ranges::find_if(method_list,
                               [&](const Method& method) { return method.suits(problem); });
}

}  // namespace

void run_method(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
                Result& result) {
  method_for(problem).run(problem, plan, pilot, executor, result);
}

std::vector<std::string> describe_method(const Problem& problem, const Plan& plan) {
  if (problem.replicates < 2) return {};
  const Method& method = method_for(problem);
  SamplingScheme dearest{problem.multilevel ? even_plan(problem, plan) : plan};
  dearest.level = problem.levels.size() - 1;
  const bool may_fit = is_worth_fitting(problem, dearest, 1);
  return {concat("estimate: ", method.estimate,
                 may_fit ? ", less a cross-fitted polynomial where that helps" : ""),
          concat("interval: ", method.interval)};
}

}  // namespace mobiq
