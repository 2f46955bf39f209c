#include "catalogue/pde_family.hpp"

#include "catalogue/random_field.hpp"
#include "core/require.hpp"
#include "pde/simplices/mesh_file.hpp"

namespace mobiq::catalogue {
namespace {

OptionGroup pde_options() {
  using enum OnResume;
  // clang-format off
  return {"Built-in PDEs", {
    {"mesh", "M", "cells a side (default 64; 16 in 3-D, 200 for cookies), or parts of each edge of --mesh-file (1); with --multilevel, the most allowed",
     may_rise},
    {"mesh-file", "M.msh", "a Gmsh mesh of triangles or tetrahedra, for --model diffusion",
     same_contents, names_file},
    {"boundary", "'NAME = U'", "u on a named boundary of that mesh, or on all; others have no flow; repeat for more"},
    {"flux", "'NAME = Q'", "the inflow through one, for each unit of its size"},
    {"coarsest-mesh", "M", "the first mesh of --multilevel (default 4; 25 for cookies, 1 on --mesh-file)"},
    {"quantity", "Q", "u(0.5,0.5), mean(0:0.5,0:1), integral(BOX), outflow(right), energy, the last four also (NAME) on a mesh, variance(Q), probability(Q > T) or field; repeat for more"},
    {"field-mesh", "M", "cells a side of the grid for --quantity field"},
    {"source", "E", "f in -div(a grad u) = f, a formula in x, y, z (default 1); on a mesh also 'REGION = E'"},
    {"left", "U", "u at x = 0: a formula (default 0), or no-flow"},
    {"right", "U", "the same at x = 1"},
    {"bottom", "U", "at y = 0"},
    {"top", "U", "at y = 1"},
    {"back", "U", "at z = 0"},
    {"front", "U", "at z = 1"},
    {"coefficient", "FORM", "lognormal (default), a = a0 exp(g); or affine, a = a0 + g"},
    {"mean-coefficient", "E", "a0, a formula (default 1); on a mesh also 'REGION = E'"},
    {"random-field", "G", "g, with --dim terms: sine (default), or matern (default with --dim auto or --field-data)"},
    {"decay", "P", "sine term j has the size j^-P (default 2)"},
    {"amplitude", "A", "a factor on the sine series or the modes (default 1)"},
    {"matern-length", "L", "correlation length (default 0.3); one, or one for each axis"},
    {"matern-smoothness", "NU", "(default 1.5)"},
    {"matern-variance", "V", "(default 1)"},
    {"field-data", "FILE", "a table of points and measured values of g, on which it is conditioned",
     fixed, names_file},
    {"modes", "FILE.h5", "g from your own modes on a grid",
     same_contents, names_file}}};
  // clang-format on
}

std::size_t space_dim_of(const SettingsReader& read) {
  if (const auto path = read.text("mesh-file")) return pde::read_mesh_file(*path).mesh.dim;
  const std::string model = lower_case(read.text("model").value_or(""));
  return model == "diffusion1d" ? 1 : model == "diffusion3d" ? 3 : 2;
}

void complete_pde_settings(Settings& settings, const Host&) {
  const SettingsReader read(settings);
  const bool is_on_mesh = lower_case(trimmed(read.text("model").value_or(""))) == "diffusion";
  for (const std::string name : {"mesh-file", "boundary", "flux"})
    require(is_on_mesh || !read.has(name), "--", name,
            " belongs to --model diffusion; drop it, or use that");
  if (lower_case(read.text("model").value_or("")) == "cookies") return;
  complete_field_settings(settings);
  if (read.has("field-data")) inline_field_data(settings, space_dim_of(read));
  if (is_on_mesh && read.has("variable"))
    name_field_variables(settings, model_from_settings(settings, {}).dim);
}

void drop_replaced_field(Settings& under, const Settings& over) {
  const auto kind = [](const Settings& settings) {
    return settings.contains("modes")
               ? "modes"
               : lower_case(SettingsReader(settings).text("random-field").value_or("sine"));
  };
  if ((!over.contains("modes") && !over.contains("random-field")) || kind(under) == kind(over))
    return;
  for (const char* name :
       {"modes", "random-field", "decay", "matern-length", "matern-smoothness", "matern-variance"})
    under.erase(name);
  if (kind(over) == "matern") under.erase("amplitude");
}

}  // namespace

const ModelFamily& pde_family() {
  static const ModelFamily family{"the built-in PDEs", pde_options(), complete_pde_settings,
                                  drop_replaced_field};
  return family;
}

Meshes meshes_from(const SettingsReader& read, const DefaultMeshes& defaults) {
  if (!read.flag("multilevel")) {
    require(!read.has("coarsest-mesh"), "--coarsest-mesh needs --multilevel");
    return {read.count("mesh").value_or(defaults.single)};
  }
  return {read.count("mesh").value_or(defaults.finest),
          read.count("coarsest-mesh").value_or(defaults.coarsest)};
}

Quantities quantities_from(const SettingsReader& read) {
  return {read.texts("quantity"), read.count("field-mesh").value_or(0)};
}

}  // namespace mobiq::catalogue
