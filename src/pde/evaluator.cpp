#include "pde/evaluator.hpp"

#include <cmath>
#include <cstring>

#include "core/require.hpp"
#include "models/node_text.hpp"
#include "pde/limits.hpp"
#include "pde/mesh/interpolation.hpp"
#include "pde/mesh/quadrature.hpp"

namespace mobiq::pde {
namespace {

constexpr const char* far_node_remedy =
    "skip such far nodes with a larger --min-weight, or make the random field smaller";

/// One thread's solver and buffers, which turn nodes into outputs a block at a time.
class Evaluator {
 public:
  explicit Evaluator(std::shared_ptr<const MeshSetup> setup)
      : setup_(std::move(setup)),
        coefficient_(setup_->coefficient.make_block()),
        solver_(make_solver(setup_->plan)),
        results_(setup_->plan.system.functionals.size() * block) {
    if (!setup_->to_field) return;
    solution_ = Columns(1, setup_->to_field->inputs() * block);
    field_ = Columns(1, setup_->to_field->outputs() * block);
    between_axes_ = setup_->to_field->make_scratch();
  }

  void operator()(const Nodes& nodes, const Values& values) {
    const bool with_field = setup_->to_field && values.columns() >= setup_->outputs.size() +
                                                                        setup_->to_field->outputs();
    for (std::size_t first = 0; first < nodes.size(); first += block) {
      solve(nodes, first, with_field);
      write_outputs(values, first);
      if (with_field) write_field(values, first);
    }
  }

 private:
  void solve(const Nodes& nodes, std::size_t first, bool with_field) {
    const std::size_t count = std::min(block, nodes.size() - first);
    setup_->coefficient.sample(nodes, first, count, coefficient_);
    std::array<double, block> contrasts{};
    for (std::size_t i = 0; i < block; ++i) {
      const double least = coefficient_.least[i], most = coefficient_.most[i];
      if (!(least >= 1 / max_coefficient && most <= max_coefficient)) {
        throw ModelError(concat("the coefficient goes from ", least, " to ", most, " at ",
                                node_text(nodes, first + i), ", and must be from ",
                                1 / max_coefficient, " to ", max_coefficient, "; ",
                                far_node_remedy));
      }
      contrasts[i] = most / least;
    }
    const auto failed = solver_->solve({count, coefficient_.cells[0], contrasts.data(),
                                        results_.data(), with_field ? solution_[0] : nullptr});
    if (failed) {
      throw ModelError(concat(
          "multigrid did not converge at ", node_text(nodes, first + *failed),
          ", where the coefficient varies by a factor of ", rounded_text(contrasts[*failed]),
          ", and a mesh of ", setup_->plan.system.grid.cells,
          " cells a side is too large for the direct solver; lower --mesh, ", far_node_remedy));
    }
  }

  void write_outputs(const Values& values, std::size_t first) const {
    for (std::size_t k = 0; k < setup_->outputs.size(); ++k) {
      std::memcpy(values[k].data() + first, &results_[setup_->outputs[k].measurement * block],
                  block * sizeof(double));
    }
  }

  void write_field(const Values& values, std::size_t first) const {
    setup_->to_field->apply(solution_[0], field_[0], between_axes_);
    for (std::size_t vertex = 0; vertex < setup_->to_field->outputs(); ++vertex) {
      std::memcpy(values[setup_->outputs.size() + vertex].data() + first,
                  field_[0] + vertex * block, block * sizeof(double));
    }
  }

  std::shared_ptr<const MeshSetup> setup_;
  CoefficientBlock coefficient_;
  std::unique_ptr<Solver> solver_;
  std::vector<double> results_;
  Columns solution_, field_, between_axes_;
};

CoefficientSampler coefficient_on(const BoundaryValueProblem& problem, const Grid& grid) {
  const std::vector<double> mean = mean_on_cells(problem.mean_coefficient, grid);
  if (problem.point_field) return {problem.point_field(grid.cells), grid, mean};
  return {problem.expansion(grid.cells), problem.form, grid.cells, mean};
}

}  // namespace

MeshSetup::MeshSetup(const BoundaryValueProblem& problem, std::size_t cells,
                     std::optional<Method> method)
    : plan(discretise(problem, cells), problem.request.field_cells > 0, method),
      coefficient(coefficient_on(problem, plan.system.grid)),
      outputs(problem.request.outputs) {
  if (problem.request.field_cells > 0)
    to_field = between_meshes(problem.dim, cells, problem.request.field_cells);
}

BatchFunction make_evaluator(std::shared_ptr<const MeshSetup> setup) {
  return [evaluator = std::make_shared<Evaluator>(std::move(setup))](Nodes nodes, Values values) {
    (*evaluator)(nodes, values);
  };
}

}  // namespace mobiq::pde
