#include "catalogue/built_in.hpp"
#include "catalogue/pde_family.hpp"
#include "catalogue/random_field.hpp"
#include "core/require.hpp"
#include "pde/identity.hpp"
#include "pde/limits.hpp"
#include "pde/point_field/spatial_field.hpp"
#include "store/modes_file.hpp"

namespace mobiq::catalogue {
namespace {

/// These are for 1, 2 and 3 space dimensions.
constexpr std::array<DefaultMeshes, 3> diffusion_meshes{
    {{64, 4, 4096}, {64, 4, 1024}, {16, 4, 128}}};

void set_random_field(const SettingsReader& read, std::size_t terms, Diffusion& problem) {
  if (const auto path = read.text("modes")) {
    require(!read.has("random-field"), "give --modes or --random-field, not both");
    require(!read.has("decay"), "--decay belongs to --random-field sine; drop it");
    for (const char* name : {"matern-length", "matern-smoothness", "matern-variance"})
      require(!read.has(name), "--", name, " belongs to --random-field matern; drop it");
    require(!read.has(pde::field_terms_key),
            "--dim auto and --field-data need --random-field matern");
    GridModes modes = read_modes_file(*path, terms, pde::max_mode_values);
    modes.amplitude = read.number("amplitude").value_or(modes.amplitude);
    problem.random_field = std::move(modes);
    return;
  }
  require(terms > 0 || read.has(pde::field_terms_key), "--model diffusion", problem.space_dim,
          "d needs --dim, the number of random variables");
  const auto field = random_field_from(read, terms);
  if (const auto* series = std::get_if<SineSeries>(&field)) problem.random_field = *series;
  if (const auto* matern = std::get_if<MaternField>(&field)) problem.random_field = *matern;
}

/// A field with all its terms needs a first mesh that follows it.
DefaultMeshes default_meshes(const Diffusion& problem) {
  DefaultMeshes meshes = diffusion_meshes[problem.space_dim - 1];
  const auto* matern = std::get_if<MaternField>(&problem.random_field);
  while (matern && matern->all_terms && 4 * meshes.coarsest < meshes.finest &&
         static_cast<double>(meshes.coarsest) * pde::widest_spacing(problem.space_dim, *matern) < 1)
    meshes.coarsest *= 2;
  return meshes;
}

void set_sides(const SettingsReader& read, Diffusion& problem) {
  for (std::size_t side = 0; side < side_names.size(); ++side) {
    const auto text = read.text(side_names[side]);
    if (!text) continue;
    require(side < 2 * problem.space_dim, "diffusion", problem.space_dim, "d has no side --",
            side_names[side], "; drop it");
    problem.sides[side] = lower_case(trimmed(*text)) == "no-flow" ? std::nullopt : text;
  }
}

template <std::size_t space_dim>
Model diffusion_from(const SettingsReader& read, std::size_t terms) {
  Diffusion problem{.space_dim = space_dim, .quantities = quantities_from(read)};
  problem.form = static_cast<CoefficientForm>(read.choice("coefficient", {"lognormal", "affine"}));
  problem.mean_coefficient = read.text("mean-coefficient").value_or(problem.mean_coefficient);
  problem.source = read.text("source").value_or(problem.source);
  set_sides(read, problem);
  set_random_field(read, terms, problem);
  Model model = diffusion_model(problem, meshes_from(read, default_meshes(problem)));
  if (read.has("modes")) model.options["modes"] = model.identity["modes"] = read.texts("modes");
  return model;
}

}  // namespace

BuiltInModel diffusion1d() { return {diffusion_from<1>, &pde_family()}; }
BuiltInModel diffusion2d() { return {diffusion_from<2>, &pde_family()}; }
BuiltInModel diffusion3d() { return {diffusion_from<3>, &pde_family()}; }

}  // namespace mobiq::catalogue
