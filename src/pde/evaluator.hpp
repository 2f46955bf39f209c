// A problem on one mesh as a function of its variables: coefficient, solve, outputs.
#pragma once

#include "pde/discretisation.hpp"
#include "pde/field/coefficient.hpp"
#include "pde/solver/solver.hpp"

namespace mobiq::pde {

/// Everything about one mesh that does not depend on the sample. All threads share it.
struct MeshSetup {
  MeshSetup(const BoundaryValueProblem& problem, std::size_t cells,
            std::optional<Method> method = {});

  SolverPlan plan;
  CoefficientSampler coefficient;
  std::vector<Observable> outputs;
  std::optional<TensorMap> to_field;
};

/// Makes one thread's evaluator. It gives each output's measurement, without its test, and the
/// field too if the values have columns for it.
BatchFunction make_evaluator(std::shared_ptr<const MeshSetup> setup);

}  // namespace mobiq::pde
