#include "pde/mesh_model.hpp"

#include "core/require.hpp"
#include "models/thresholded.hpp"
#include "pde/evaluator.hpp"
#include "pde/limits.hpp"

namespace mobiq::pde {
namespace {

/// Multigrid's tolerance is relative to the largest value, so it can differ from the direct solver
/// by this much. Which of them takes a mesh may change between releases.
constexpr double multigrid_error = 1e-8;

/// The nodes of the mesh that a measurement reads, about.
double nodes_read(const Measurement& measurement, std::size_t dim, std::size_t cells) {
  const auto side = static_cast<double>(cells);
  double count = 1;
  for (std::size_t axis = 0; axis < dim; ++axis)
    count *= std::min(side, (measurement.high[axis] - measurement.low[axis]) * side + 4);
  return measurement.kind == Measurement::Kind::outflow ? count / side : count;
}

Level make_level(const BoundaryValueProblem& problem, std::size_t cells) {
  const std::size_t dim = problem.dim;
  double reads = 0;
  for (const Measurement& measurement : problem.request.measurements)
    reads += nodes_read(measurement, dim, cells);
  const auto setup = std::make_shared<Lazy<MeshSetup>>([problem, cells, reads] {
    // On the interval, the functions of the one axis are as large as a table of the modes.
    const std::size_t per_cell =
        problem.dim == 1 ? problem.terms * sizeof(double) : problem.expansion_bytes_per_cell;
    require_memory(problem.dim, cells,
                   reads * sizeof(Functional::Value) +
                       static_cast<double>(per_cell * volume(cube(problem.dim, cells))));
    return std::make_shared<const MeshSetup>(problem, cells);
  });
  const auto count = static_cast<double>(volume(cube(dim, cells)));
  const std::size_t field_cells = problem.request.field_cells;
  const auto field = static_cast<double>(field_cells > 0 ? volume(cube(dim, field_cells + 1)) : 0);
  return {concat(cells, dim == 1 ? " cells" : " cells a side"),
          with_tests(problem.request, [setup] { return make_evaluator(setup->get()); }),
          solver_cost(dim, cells) + 0.5 * problem.field_operations(cells) + 15 * count + 3 * reads +
              6 * field + 2 * static_cast<double>(problem.terms) + 100};
}

}  // namespace

std::vector<std::size_t> mesh_sizes(std::size_t dim, const Meshes& meshes) {
  require(meshes.cells >= 2 && meshes.cells <= max_cells[dim - 1],
          "this model needs --mesh from 2 to ", max_cells[dim - 1], ", not ", meshes.cells);
  if (meshes.coarsest == 0) return {meshes.cells};
  require(meshes.coarsest >= 2 && meshes.coarsest <= meshes.cells / 2,
          "--coarsest-mesh must be from 2 to half of --mesh, but they are ", meshes.coarsest,
          " and ", meshes.cells);
  std::vector<std::size_t> sizes;
  for (std::size_t cells = meshes.coarsest; cells <= meshes.cells; cells *= 2)
    sizes.push_back(cells);
  return sizes;
}

std::function<BatchFunction()> with_tests(const Request& request,
                                          std::function<BatchFunction()> make) {
  std::vector<Thresholded::Test> tests;
  for (std::size_t k = 0; k < request.outputs.size(); ++k) {
    const Observable& output = request.outputs[k];
    if (output.test == Observable::Test::none) continue;
    tests.push_back({k, request.measurements[output.measurement].name,
                     output.test == Observable::Test::above, output.threshold});
  }
  if (tests.empty()) return make;
  return Thresholded{std::move(tests), std::move(make)};
}

Model model_of_levels(const std::vector<Level>& levels, const Request& request) {
  // Bad formulas show now, before a run has begun.
  levels.front().make_evaluator();
  Model model;
  model.make_evaluator = levels.back().make_evaluator;
  model.level_name = levels.back().name;
  model.cost = levels.back().cost;
  model.coarser_levels.assign(levels.begin(), levels.end() - 1);
  model.min_batch = block;
  model.solver_error = multigrid_error;
  model.outputs.clear();
  for (const Observable& output : request.outputs) model.outputs.push_back(output.name);
  model.variances = request.variances;
  model.identity = {{"quantity", request.texts}};
  return model;
}

Model mesh_model(const BoundaryValueProblem& problem, const std::vector<std::size_t>& sizes) {
  std::vector<Level> levels(sizes.size());
  for (std::size_t k = 0; k < sizes.size(); ++k) levels[k] = make_level(problem, sizes[k]);
  const Request& request = problem.request;
  Model model = model_of_levels(levels, request);
  model.dim = problem.terms;
  model.identity["mesh"] = {concat(sizes.back())};
  if (sizes.size() > 1) {
    model.identity["multilevel"] = {"true"};
    model.identity["coarsest-mesh"] = {concat(sizes.front())};
  }
  if (request.field_cells > 0) {
    model.fields = {{"u", std::vector(problem.dim, request.field_cells + 1)}};
    model.identity["field-mesh"] = {concat(request.field_cells)};
  }
  return model;
}

}  // namespace mobiq::pde
