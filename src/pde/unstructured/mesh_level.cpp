#include "pde/unstructured/mesh_level.hpp"

#include <cmath>
#include <utility>

#include "core/host.hpp"
#include "core/require.hpp"
#include "models/node_text.hpp"
#include "pde/limits.hpp"
#include "pde/simplices/refinement.hpp"
#include "simd/linear.hpp"

namespace mobiq::pde {
namespace {

class MeshEvaluator {
 public:
  explicit MeshEvaluator(std::shared_ptr<const MeshLevel> level)
      : level_(std::move(level)),
        system_(level_->system),
        network_(level_->plan.network),
        means_(system_.mean_coefficient.make_sampler()),
        sources_(system_.source.values.make_sampler()),
        fluxes_(system_.flux.values.make_sampler()),
        given_(system_.boundary.values.make_sampler()),
        variables_(level_->named_variables * block),
        load_(network_.places.size() * block),
        boundary_(network_.fixed.size() * block),
        results_(network_.functionals.size() * block),
        solver_(make_mesh_solver(level_->plan)) {
    if (level_->field) field_ = level_->field->make_scratch();
    set_load();
    system_.boundary.add(given_, boundary_.data());
  }

  void operator()(const Nodes& nodes, const Values& values) {
    for (std::size_t first = 0; first < nodes.size(); first += block) {
      const std::size_t count = std::min(block, nodes.size() - first);
      sample_conditions(nodes, first, count);
      const double* coefficient = sample_coefficient(nodes, first, count);
      if (const auto failed = solver_->solve(
              {count, coefficient, load_.data(), boundary_.data(), results_.data()})) {
        throw ModelError(concat("multigrid did not converge at ", node_text(nodes, first + *failed),
                                "; lower --mesh, make the random field smaller, or skip such far "
                                "nodes with a larger --min-weight"));
      }
      for (std::size_t k = 0; k < std::min(values.columns(), level_->functional_of.size()); ++k)
        std::copy_n(&results_[level_->functional_of[k] * block], count, values[k].data() + first);
    }
  }

 private:
  void set_load() {
    std::ranges::fill(load_, 0);
    system_.source.add(sources_, load_.data());
    system_.flux.add(fluxes_, load_.data());
  }

  void sample_conditions(const Nodes& nodes, std::size_t first, std::size_t count) {
    for (std::size_t at = 0; at < variables_.size(); ++at)
      variables_[at] = nodes[at / block][first + std::min(at % block, count - 1)];
    system_.mean_coefficient.sample(variables_.data(), means_);
    system_.source.values.sample(variables_.data(), sources_);
    system_.flux.values.sample(variables_.data(), fluxes_);
    if (system_.source.values.is_random() || system_.flux.values.is_random()) set_load();
    if (!system_.boundary.values.is_random()) return;
    system_.boundary.values.sample(variables_.data(), given_);
    std::ranges::fill(boundary_, 0);
    system_.boundary.add(given_, boundary_.data());
  }

  const double* sample_coefficient(const Nodes& nodes, std::size_t first, std::size_t count) {
    const std::size_t size = network_.cells() * block;
    double* coefficient = means_.values[0];
    if (level_->field) {
      level_->field->sample(nodes, first, count, field_);
      coefficient = field_.values[0];
      exponentiate(coefficient, size);
      for (std::size_t at = 0; at < size; ++at) coefficient[at] *= means_.values[0][at];
    }
    const double* bad = std::find_if_not(coefficient, coefficient + size, [](double a) {
      return a >= 1 / max_coefficient && a <= max_coefficient;
    });
    if (bad == coefficient + size) return coefficient;
    throw ModelError(concat(
        "the coefficient is ", *bad, " on some cell at ",
        node_text(nodes, first + std::min<std::size_t>((bad - coefficient) % block, count - 1)),
        ", and must be from ", 1 / max_coefficient, " to ", max_coefficient,
        "; keep --mean-coefficient positive with a truncated or lognormal variable, or skip such "
        "far nodes with a larger --min-weight"));
  }

  std::shared_ptr<const MeshLevel> level_;
  const MeshSystem& system_;
  const MeshNetwork& network_;
  SiteValues::Sampler means_, sources_, fluxes_, given_;
  PointField::Scratch field_;
  std::vector<double> variables_, load_, boundary_, results_;
  std::unique_ptr<MeshSolver> solver_;
};

}  // namespace

std::shared_ptr<const MeshLevel> make_mesh_level(const MeshProblem& problem,
                                                 std::size_t refinements,
                                                 std::optional<Method> method) {
  SimplexMesh mesh = problem.mesh;
  for (std::size_t k = 0; k < refinements; ++k) mesh = refined(mesh);
  const auto nodes = static_cast<double>(mesh.vertices.size());
  const double bytes = mesh_solver_bytes(mesh.dim, nodes);
  require(bytes <= available_bytes(), "a mesh of ", mesh.cells.size(), " cells needs about ",
          rounded_text(bytes / 1e9, 2), " GB for each thread, but the process can have only ",
          rounded_text(available_bytes() / 1e9, 2), " GB; lower --mesh");
  const std::vector<std::uint32_t> number_of = renumber(mesh);
  MeshSystem system(mesh, problem.conditions);
  std::vector<MeshFunctional> functionals;
  for (const Measurement& measurement : problem.request.measurements)
    functionals.push_back(mesh_functional(measurement, mesh, problem.conditions, system));
  std::vector<std::size_t> functional_of;
  for (const Observable& output : problem.request.outputs)
    functional_of.push_back(output.measurement);
  for (std::size_t vertex = 0; problem.request.has_field() && vertex < problem.mesh.vertices.size();
       ++vertex) {
    functional_of.push_back(functionals.size());
    functionals.push_back({{.constant = 1, .values = {{number_of[vertex], 1}}}});
  }
  system.network.functionals = std::move(functionals);
  MeshSolverPlan plan(std::exchange(system.network, {}), system.mean_coefficient.typical(),
                      method.value_or(faster_mesh_method(mesh.dim, nodes)));
  std::optional<PointField> field;
  if (problem.field) {
    std::vector<Point> centroids;
    for (const Simplex& cell : mesh.cells) centroids.push_back(mesh.centroid(cell));
    field.emplace(problem.field, refinements, std::move(centroids));
  }
  return std::make_shared<const MeshLevel>(MeshLevel{std::move(system), std::move(plan),
                                                     std::move(field), std::move(functional_of),
                                                     problem.conditions.typical_variables.size()});
}

BatchFunction make_evaluator(std::shared_ptr<const MeshLevel> level) {
  return [evaluator = std::make_shared<MeshEvaluator>(std::move(level))](
             Nodes nodes, Values values) { (*evaluator)(nodes, values); };
}

}  // namespace mobiq::pde
