#include "methods/methods.hpp"

#include <algorithm>
#include <array>

#include "methods/doubling/doubling.hpp"
#include "methods/multilevel/multilevel.hpp"

namespace mobiq {
namespace {

struct Method {
  bool (*suits)(const Problem&);
  decltype(&run_method) run;
};

/// The last one suits every problem.
constexpr std::array method_list{
    Method{[](const Problem& problem) { return problem.multilevel; }, run_multilevel},
    Method{[](const Problem& /*problem*/) { return true; }, run_doubling},
};

}  // namespace

void run_method(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
                Result& result) {
  const auto suits = [&](const Method& method) { return method.suits(problem); };
  std::ranges::find_if(method_list, suits)->run(problem, plan, pilot, executor, result);
}

}  // namespace mobiq
