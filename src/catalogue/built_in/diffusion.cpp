#include "catalogue/built_in.hpp"
#include "catalogue/pde_family.hpp"
#include "core/require.hpp"
#include "pde/limits.hpp"
#include "store/modes_file.hpp"

namespace mobiq::catalogue {
namespace {

/// These are for 1, 2 and 3 space dimensions.
constexpr std::array<DefaultMeshes, 3> diffusion_meshes{
    {{64, 4, 4096}, {64, 4, 1024}, {16, 4, 128}}};

void refuse_unused(const SettingsReader& read, std::initializer_list<const char*> names,
                   std::string_view owner) {
  for (const char* name : names)
    require(!read.has(name), "--", name, " belongs to ", owner, "; drop it");
}

void set_random_field(const SettingsReader& read, std::size_t terms, Diffusion& problem) {
  const bool is_matern = read.choice("random-field", {"sine", "matern"}) == 1;
  if (!is_matern) {
    refuse_unused(read, {"matern-length", "matern-smoothness", "matern-variance"},
                  "--random-field matern");
  }
  if (const auto path = read.text("modes")) {
    require(!read.has("random-field"), "give --modes or --random-field, not both");
    refuse_unused(read, {"decay"}, "--random-field sine");
    GridModes modes = read_modes_file(*path, terms, pde::max_mode_values);
    modes.amplitude = read.number("amplitude").value_or(modes.amplitude);
    problem.random_field = std::move(modes);
    return;
  }
  require(terms > 0, "--model diffusion", problem.space_dim,
          "d needs --dim, the number of random variables");
  if (is_matern) {
    refuse_unused(read, {"decay", "amplitude"}, "--random-field sine");
    const MaternField usual;
    problem.random_field = MaternField{terms, read.number("matern-length").value_or(usual.length),
                                       read.number("matern-smoothness").value_or(usual.smoothness),
                                       read.number("matern-variance").value_or(usual.variance)};
  } else {
    const SineSeries usual;
    problem.random_field = SineSeries{terms, read.number("decay").value_or(usual.decay),
                                      read.number("amplitude").value_or(usual.amplitude)};
  }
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
  Model model = diffusion_model(problem, meshes_from(read, diffusion_meshes[space_dim - 1]));
  if (read.has("modes")) model.options["modes"] = model.identity["modes"] = read.texts("modes");
  return model;
}

}  // namespace

BuiltInModel diffusion1d() { return {diffusion_from<1>, &pde_family()}; }
BuiltInModel diffusion2d() { return {diffusion_from<2>, &pde_family()}; }
BuiltInModel diffusion3d() { return {diffusion_from<3>, &pde_family()}; }

}  // namespace mobiq::catalogue
