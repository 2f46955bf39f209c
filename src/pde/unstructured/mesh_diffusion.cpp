#include "mobiq/pde/mesh_diffusion.hpp"

#include <bit>
#include <filesystem>

#include "core/input/option_names.hpp"
#include "core/require.hpp"
#include "pde/identity.hpp"
#include "pde/limits.hpp"
#include "pde/mesh_model.hpp"
#include "pde/simplices/inspection.hpp"
#include "pde/simplices/mesh_file.hpp"
#include "pde/simplices/refinement.hpp"
#include "pde/unstructured/mesh_level.hpp"

namespace mobiq::pde {
namespace {

/// Unless told otherwise, a multilevel run may refine up to so many cells.
constexpr std::size_t usual_most_cells = std::size_t{1} << 21;

std::size_t cells_after(const SimplexMesh& mesh, std::size_t parts) {
  return mesh.cells.size() * volume(cube(mesh.dim, parts));
}

/// Into how many parts the first and the last level cut each edge of the file.
Meshes settled_meshes(const MeshDiffusion& problem, const SimplexMesh& mesh, Meshes meshes) {
  constexpr std::size_t most_parts = 4096;
  const bool has_levels = meshes.coarsest > 0;
  for (const std::size_t parts : {meshes.cells, meshes.coarsest}) {
    require(parts <= most_parts &&
                (std::has_single_bit(parts) || (parts == 0 && (has_levels || meshes.cells > 0))),
            "--mesh and --coarsest-mesh say into how many parts each edge of --mesh-file is cut, "
            "so they must be 1, 2, 4 and so on up to ",
            most_parts, ", not ", parts);
  }
  if (const auto* matern = std::get_if<MaternField>(&problem.random_field);
      matern && matern->all_terms) {
    require(has_levels, "--dim auto needs --multilevel, whose finer levels take the further terms");
    while (meshes.coarsest < most_parts &&
           mesh.spacing() >
               widest_spacing(mesh.dim, *matern) * static_cast<double>(meshes.coarsest))
      meshes.coarsest *= 2;
  }
  if (meshes.cells == 0) {
    // Three levels are the fewest that show a rate.
    for (meshes.cells = 2 * meshes.coarsest;; meshes.cells *= 2) {
      const std::size_t most =
          meshes.cells < 4 * meshes.coarsest ? max_mesh_cells : usual_most_cells;
      if (cells_after(mesh, 2 * meshes.cells) > most) break;
    }
  }
  require(!has_levels || meshes.cells >= 2 * meshes.coarsest, "the levels start with each edge in ",
          meshes.coarsest, " parts, so --mesh must be at least ", 2 * meshes.coarsest);
  require(cells_after(mesh, meshes.cells) <= max_mesh_cells, "with each edge in ", meshes.cells,
          " parts, the mesh has ", cells_after(mesh, meshes.cells),
          " cells, which is past the limit of ", max_mesh_cells,
          "; lower --mesh, or start from a coarser file or a longer --matern-length");
  return meshes;
}

std::shared_ptr<const SpatialField> field_of(const MeshDiffusion& problem,
                                             const SimplexMesh& coarsest) {
  const Box box = Box::around(coarsest.dim, coarsest.vertices);
  if (const auto* series = std::get_if<SineSeries>(&problem.random_field))
    return std::make_shared<const SpatialField>(*series, box);
  if (const auto* matern = std::get_if<MaternField>(&problem.random_field))
    return std::make_shared<const SpatialField>(*matern, box, coarsest.spacing());
  require(!problem.variables.empty(),
          "--model diffusion needs --dim, the number of the random field's terms, or a --variable");
  return nullptr;
}

Level level_of(const std::shared_ptr<const MeshProblem>& problem, std::size_t refinements) {
  const SimplexMesh& mesh = problem->mesh;
  const std::size_t cells = cells_after(mesh, std::size_t{1} << refinements);
  const auto count = static_cast<double>(cells);
  const auto setup =
      std::make_shared<Lazy<MeshLevel>>([=] { return make_mesh_level(*problem, refinements); });
  const double field =
      problem->field ? PointField::operations(*problem->field, refinements, count) : 0;
  // A mesh has about so many cells for each node.
  const double nodes = count / (mesh.dim == 2 ? 2 : 5.5);
  return {concat(cells, " cells"),
          with_tests(problem->request, [setup] { return make_evaluator(setup->get()); }),
          mesh_solver_cost(mesh.dim, nodes) + 0.5 * field + 60 * count + 100};
}

Settings identity_of(const MeshDiffusion& problem, const MeshFile& file, const Meshes& meshes) {
  Settings settings{{"model", {"diffusion"}},
                    {"mesh-file", {std::filesystem::absolute(problem.mesh_file)}},
                    {"mesh-file-data", {file.digest}},
                    {"mesh", {concat(meshes.cells)}},
                    {"mean-coefficient", problem.mean_coefficients},
                    {"source", problem.sources},
                    {"boundary", problem.boundaries},
                    {"flux", problem.fluxes},
                    {field_terms_key, {"0"}}};
  std::erase_if(settings, [](const auto& entry) { return entry.second.empty(); });
  if (meshes.coarsest > 0) {
    settings["multilevel"] = {"true"};
    settings["coarsest-mesh"] = {concat(meshes.coarsest)};
  }
  if (const auto* series = std::get_if<SineSeries>(&problem.random_field)) {
    add_settings(*series, settings);
    settings[field_terms_key] = {concat(series->terms)};
  }
  if (const auto* matern = std::get_if<MaternField>(&problem.random_field)) {
    add_settings(*matern, settings);
    settings[field_terms_key] = {terms_text(*matern)};
  }
  return settings;
}

Field field_on(const SimplexMesh& mesh) {
  Field field{"u", {mesh.vertices.size()}, {.dim = mesh.dim}};
  for (const Point& vertex : mesh.vertices)
    field.mesh.points.insert(field.mesh.points.end(), vertex.begin(),
                             vertex.begin() + static_cast<long>(mesh.dim));
  for (const Simplex& cell : mesh.cells)
    std::ranges::copy(mesh.corners(cell), std::back_inserter(field.mesh.cells));
  return field;
}

/// Where some regions have a coefficient, one without has more likely been forgotten than meant.
void warn_of_default_coefficient(const Conditions& conditions, const SimplexMesh& mesh,
                                 Model& model) {
  if (!conditions.has_default_coefficient || conditions.mean_coefficients.size() == 1) return;
  std::vector<bool> is_given(mesh.cells.size());
  for (const PartFormula& given : conditions.mean_coefficients) {
    if (!given.part) continue;
    for (const std::uint32_t cell : mesh.regions[*given.part].members) is_given[cell] = true;
  }
  const auto lacking = std::ranges::count(is_given, false);
  if (lacking == 0) return;
  const auto region = std::ranges::find_if(mesh.regions, [&](const MeshPart& part) {
    return std::ranges::none_of(part.members, [&](std::uint32_t cell) { return is_given[cell]; });
  });
  model.warnings.push_back(
      concat(lacking, " cells have no --mean-coefficient, so they have 1",
             region == mesh.regions.end()
                 ? ""
                 : concat("; among them is the region ", in_quotes(region->name))));
}

void describe(const MeshProblem& problem, const SimplexMesh& as_read, Model& model) {
  model.notes.push_back(concat("mesh: ", as_read.vertices.size(), " vertices and ",
                               as_read.cells.size(),
                               as_read.dim == 2 ? " triangles" : " tetrahedra",
                               problem.field ? "" : ", with no random field"));
  warn_of_default_coefficient(problem.conditions, as_read, model);
  if (const auto& idle = problem.conditions.idle_variables; !idle.empty())
    model.warnings.push_back(concat("no formula has the variable ", in_quotes(joined(idle, ", "))));
  if (const double lost = share_lost_to_curves(as_read); lost > 0) {
    model.warnings.push_back(
        concat("the result is for the mesh's straight sides. If they stand for a curved boundary, "
               "that limits the accuracy: about ",
               rounded_text(100 * lost, 2),
               "% of the domain lies between the two, which the interval does not cover. Mesh the "
               "curves more finely"));
  }
}

}  // namespace
}  // namespace mobiq::pde

mobiq::Model mobiq::mesh_diffusion_model(const MeshDiffusion& problem, const Meshes& meshes) try {
  using namespace pde;
  const MeshFile file = read_mesh_file(problem.mesh_file);
  const Meshes settled = settled_meshes(problem, file.mesh, meshes);
  const std::size_t first = settled.coarsest > 0 ? settled.coarsest : settled.cells;
  auto shared = std::make_shared<MeshProblem>(MeshProblem{
      file.mesh, {problem, file.mesh}, read_mesh_request(file.mesh, problem.quantities)});
  for (std::size_t parts = 1; parts < first; parts *= 2) shared->mesh = refined(shared->mesh);
  shared->field = field_of(problem, shared->mesh);
  std::vector<Level> levels;
  for (std::size_t parts = first; parts <= settled.cells; parts *= 2)
    levels.push_back(level_of(shared, levels.size()));

  Model model = model_of_levels(levels, shared->request);
  for (const Variable& variable : problem.variables) model.weights.push_back(variable.weight);
  model.dim = model.weights.size() + (shared->field ? shared->field->variables() : 0);
  model.weights.resize(model.dim, Weight::normal());
  // Corners, and changes of the kind of boundary, lower the order to as little as this.
  model.level_order = 1;
  if (shared->request.has_field()) model.fields = {field_on(shared->mesh)};
  model.identity.merge(identity_of(problem, file, settled));
  model.options = model.identity;
  describe(*shared, file.mesh, model);
  if (shared->field) shared->field->describe(model);
  return model;
} catch (const Error&) {
  rethrow_with_member_names();
}
