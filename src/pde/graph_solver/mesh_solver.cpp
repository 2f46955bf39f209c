#include "pde/graph_solver/solver.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/graph_solver/mesh_solver.cpp"
#include <hwy/foreach_target.h>

#include "pde/direct/condenser-inl.hpp"
#include "pde/graph_solver/aggregation-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

class VectorMeshSolver final : public pde::MeshSolver {
 public:
  explicit VectorMeshSolver(const pde::MeshSolverPlan& plan)
      : plan_(plan),
        network_(plan.network),
        conductances_(network_.edges.size()),
        right_(network_.places.size()),
        u_(network_.places.size()) {
    if (plan.condensation) condenser_ = std::make_unique<Condenser>(*plan.condensation);
    if (plan.direct) direct_ = std::make_unique<Cholesky>(*plan.direct);
    if (plan.multigrid) iterative_ = std::make_unique<AggregationSolver>(*plan.multigrid);
  }

  std::optional<std::size_t> solve(const pde::MeshSolverTask& task) override {
    for (std::size_t first = 0; first < task.count; first += lanes) {
      assemble_cells(task.coefficient + first);
      // The unknown is u less one of its given values, so a high datum costs no digits.
      const Vec datum = load(task.boundary + first);
      for (std::size_t k = 0; k < network_.fixed.size(); ++k)
        u_.data()[network_.fixed[k]] = load(task.boundary + k * pde::block + first) - datum;
      for (const std::uint32_t node : network_.free)
        right_.data()[node] = load(task.load + node * pde::block + first);
      if (condenser_) {
        condenser_->set_load(right_.data());
        condenser_->solve(conductances_.data(), right_.data(), u_.data());
      } else if (direct_) {
        direct_->solve(conductances_.data(), right_.data(), u_.data());
      } else if (const auto failed = hn::FindFirstTrue(Doubles{}, solve_by_multigrid());
                 failed >= 0) {
        return std::min(first + static_cast<std::size_t>(failed), task.count - 1);
      }
      for (std::size_t k = 0; k < network_.functionals.size(); ++k) {
        store(evaluate(k, task, first) + splat(network_.functionals[k].terms.constant) * datum,
              task.results + k * pde::block + first);
      }
    }
    return std::nullopt;
  }

 private:
  void assemble_cells(const double* coefficient) {
    conductances_.clear();
    Vec* const conductances = conductances_.data();
    const std::size_t each = network_.edges_per_cell();
    const pde::MeshNetwork::Share* share = network_.shares.data();
    for (std::size_t cells = network_.cells(); cells > 0; --cells, coefficient += pde::block) {
      const Vec a = load(coefficient);
      for (std::size_t k = 0; k < each; ++k, ++share)
        conductances[share->edge] = fused(splat(share->weight), a, conductances[share->edge]);
    }
  }

  hn::Mask<Doubles> solve_by_multigrid() {
    Vec *const u = u_.data(), *const right = right_.data();
    for (const std::uint32_t node : network_.free) u[node] = splat(0);
    for (const std::uint32_t node : network_.fixed) right[node] = splat(0);
    for (std::size_t edge = 0; edge < network_.edges.size(); ++edge) {
      const auto [a, b] = network_.edges[edge];
      right[a] = fused(conductances_.data()[edge], u[b], right[a]);
      right[b] = fused(conductances_.data()[edge], u[a], right[b]);
    }
    return iterative_->solve(conductances_.data(), right, u);
  }

  Vec evaluate(std::size_t k, const pde::MeshSolverTask& task, std::size_t first) const {
    const pde::MeshFunctional& functional = network_.functionals[k];
    const pde::Functional& terms =
        condenser_ ? plan_.condensation->fixed_parts[k] : functional.terms;
    const Vec* const u = u_.data();
    Vec sum = condenser_ ? condenser_->free_part(k) : splat(0);
    for (const auto [node, weight] : terms.values) sum += splat(weight) * u[node];
    for (const auto [edge, from, to, weight] : terms.flows)
      sum += splat(weight) * conductances_.data()[edge] * (u[from] - u[to]);
    for (const auto [node, weight] : functional.loads)
      sum += splat(weight) * load(task.load + node * pde::block + first);
    const std::size_t each = network_.edges_per_cell();
    for (const std::uint32_t cell : functional.cells) {
      Vec squares = splat(0);
      for (const auto [edge, weight] : std::span(network_.shares).subspan(cell * each, each)) {
        const Vec drop = u[network_.edges[edge][0]] - u[network_.edges[edge][1]];
        squares += splat(weight) * drop * drop;
      }
      sum += squares * load(task.coefficient + cell * pde::block + first);
    }
    return sum;
  }

  const pde::MeshSolverPlan& plan_;
  const pde::MeshNetwork& network_;
  Vectors conductances_, right_, u_;
  std::unique_ptr<Condenser> condenser_;
  std::unique_ptr<Cholesky> direct_;
  std::unique_ptr<AggregationSolver> iterative_;
};

std::unique_ptr<pde::MeshSolver> make_vector_mesh_solver(const pde::MeshSolverPlan& plan) {
  return std::make_unique<VectorMeshSolver>(plan);
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(make_vector_mesh_solver);

std::unique_ptr<pde::MeshSolver> pde::make_mesh_solver(const MeshSolverPlan& plan) {
  return HWY_DYNAMIC_DISPATCH(make_vector_mesh_solver)(plan);
}

}  // namespace mobiq
#endif
