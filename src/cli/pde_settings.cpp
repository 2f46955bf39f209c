#include "cli/pde_settings.hpp"

#include <algorithm>
#include <filesystem>

#include "core/input/settings_reader.hpp"
#include "core/require.hpp"
#include "mobiq/pde/diffusion.hpp"
#include "pde/limits.hpp"
#include "problem/problem.hpp"
#include "store/modes_file.hpp"

namespace mobiq::cli {
namespace {

/// Without and with levels.
struct UsualMeshes {
  std::size_t single, coarsest, finest;
};

Meshes meshes_from(const SettingsReader& read, const UsualMeshes& usual) {
  if (!read.flag("multilevel")) {
    require(!read.has("coarsest-mesh"), "--coarsest-mesh needs --multilevel");
    return {read.count("mesh").value_or(usual.single)};
  }
  return {read.count("mesh").value_or(usual.finest),
          read.count("coarsest-mesh").value_or(usual.coarsest)};
}

Quantities quantities_from(const SettingsReader& read) {
  return {read.texts("quantity"), read.count("field-mesh").value_or(0)};
}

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

Model diffusion_from(const SettingsReader& read, std::size_t space_dim, std::size_t terms) {
  Diffusion problem{.space_dim = space_dim, .quantities = quantities_from(read)};
  problem.form = static_cast<CoefficientForm>(read.choice("coefficient", {"lognormal", "affine"}));
  problem.mean_coefficient = read.text("mean-coefficient").value_or(problem.mean_coefficient);
  problem.source = read.text("source").value_or(problem.source);
  set_sides(read, problem);
  set_random_field(read, terms, problem);
  constexpr std::array<UsualMeshes, 3> usual{{{64, 4, 4096}, {64, 4, 1024}, {16, 4, 128}}};
  Model model = diffusion_model(problem, meshes_from(read, usual[space_dim - 1]));
  if (read.has("modes")) model.options["modes"] = model.identity["modes"] = read.texts("modes");
  return model;
}

Model cookies_from(const SettingsReader& read) {
  const std::array<std::string_view, 4> own{"mesh", "coarsest-mesh", "quantity", "field-mesh"};
  for (const Option& option : pde_options().options) {
    require(std::ranges::count(own, option.name) > 0 || !read.has(std::string(option.name)),
            "--model cookies is a fixed problem; drop --", option.name, ", or use diffusion2d");
  }
  return cookies_model(meshes_from(read, {200, 25, 1600}), quantities_from(read));
}

}  // namespace

OptionGroup pde_options() {
  constexpr unsigned run = run_command;
  // clang-format off
  return {"Built-in PDEs", {
    {"mesh", "M", run, "cells a side (default 64; 16 in 3-D, 200 for cookies); with --multilevel, the most allowed"},
    {"coarsest-mesh", "M", run, "the first mesh of --multilevel (default 4; 25 for cookies)"},
    {"quantity", "Q", run, "u(0.5,0.5), mean(0:0.5,0:1), integral(BOX), outflow(right), energy, variance(Q), probability(Q > T) or field; repeat for more"},
    {"field-mesh", "M", run, "cells a side of the grid for --quantity field"},
    {"source", "E", run, "f in -div(a grad u) = f, a formula in x, y, z (default 1)"},
    {"left", "U", run, "u at x = 0: a formula (default 0), or no-flow"},
    {"right", "U", run, "the same at x = 1"},
    {"bottom", "U", run, "at y = 0"},
    {"top", "U", run, "at y = 1"},
    {"back", "U", run, "at z = 0"},
    {"front", "U", run, "at z = 1"},
    {"coefficient", "FORM", run, "lognormal (default), a = a0 exp(g); or affine, a = a0 + g"},
    {"mean-coefficient", "E", run, "a0, a formula (default 1)"},
    {"random-field", "G", run, "g: sine (default) or matern, with --dim terms"},
    {"decay", "P", run, "sine term j has the size j^-P (default 2)"},
    {"amplitude", "A", run, "a factor on the sine series or the modes (default 1)"},
    {"matern-length", "L", run, "correlation length (default 0.3)"},
    {"matern-smoothness", "NU", run, "(default 1.5)"},
    {"matern-variance", "V", run, "(default 1)"},
    {"modes", "FILE.h5", run, "g from your own modes on a grid"}}};
  // clang-format on
}

void complete_pde_settings(Settings& settings) {
  // A run may be resumed from another folder. The model adds a digest of what it reads.
  const auto path = SettingsReader(settings).text("modes");
  require(!path || !path->empty(), "--modes needs a file name");
  if (path) settings["modes"] = {std::filesystem::absolute(*path)};
}

Model pde_model_from(const Settings& settings, const Job& job) {
  const SettingsReader read(settings);
  const std::size_t kind =
      read.choice("model", {"cookies", "diffusion1d", "diffusion2d", "diffusion3d"});
  return kind == 0 ? cookies_from(read) : diffusion_from(read, kind, stated_dim(job));
}

}  // namespace mobiq::cli
