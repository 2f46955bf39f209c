#include "catalogue/pde_family.hpp"

#include <filesystem>

#include "core/require.hpp"

namespace mobiq::catalogue {
namespace {

OptionGroup pde_options() {
  using enum OnResume;
  // clang-format off
  return {"Built-in PDEs", {
    {"mesh", "M", "cells a side (default 64; 16 in 3-D, 200 for cookies); with --multilevel, the most allowed",
     may_rise},
    {"coarsest-mesh", "M", "the first mesh of --multilevel (default 4; 25 for cookies)"},
    {"quantity", "Q", "u(0.5,0.5), mean(0:0.5,0:1), integral(BOX), outflow(right), energy, variance(Q), probability(Q > T) or field; repeat for more"},
    {"field-mesh", "M", "cells a side of the grid for --quantity field"},
    {"source", "E", "f in -div(a grad u) = f, a formula in x, y, z (default 1)"},
    {"left", "U", "u at x = 0: a formula (default 0), or no-flow"},
    {"right", "U", "the same at x = 1"},
    {"bottom", "U", "at y = 0"},
    {"top", "U", "at y = 1"},
    {"back", "U", "at z = 0"},
    {"front", "U", "at z = 1"},
    {"coefficient", "FORM", "lognormal (default), a = a0 exp(g); or affine, a = a0 + g"},
    {"mean-coefficient", "E", "a0, a formula (default 1)"},
    {"random-field", "G", "g: sine (default) or matern, with --dim terms"},
    {"decay", "P", "sine term j has the size j^-P (default 2)"},
    {"amplitude", "A", "a factor on the sine series or the modes (default 1)"},
    {"matern-length", "L", "correlation length (default 0.3)"},
    {"matern-smoothness", "NU", "(default 1.5)"},
    {"matern-variance", "V", "(default 1)"},
    {"modes", "FILE.h5", "g from your own modes on a grid",
     same_contents, names_file}}};
  // clang-format on
}

void complete_pde_settings(Settings& settings, const Host&) {
  // A run may be resumed from another folder. The model adds a digest of what it reads.
  const auto path = SettingsReader(settings).text("modes");
  require(!path || !path->empty(), "--modes needs a file name");
  if (path) settings["modes"] = {std::filesystem::absolute(*path)};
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
