#include "mobiq/pde/mesh_diffusion.hpp"

#include "catalogue/built_in.hpp"
#include "catalogue/pde_family.hpp"
#include "catalogue/random_field.hpp"
#include "core/require.hpp"

namespace mobiq::catalogue {
namespace {

Model mesh_diffusion_from(const SettingsReader& read, std::size_t /*dim*/) {
  require(read.has("mesh-file"),
          "--model diffusion needs --mesh-file; diffusion2d is on the unit square");
  for (const char* name : side_names)
    require(!read.has(name), "--", name,
            " is a side of the unit square or cube; use --boundary 'NAME = U'");
  for (const char* name : {"modes", "field-mesh"})
    require(!read.has(name), "--", name, " is for the unit square or cube; drop it");
  require(
      read.choice("coefficient", {"lognormal", "affine"}) == 0,
      "on --mesh-file the field is lognormal; use variables in --mean-coefficient for other forms");
  return mesh_diffusion_model(
      {read.text("mesh-file").value_or(""), random_field_from(read, 0), own_variables(read),
       read.texts("mean-coefficient"), read.texts("source"), read.texts("boundary"),
       read.texts("flux"), read.texts("quantity")},
      meshes_from(read, {1, 1, 0}));
}

}  // namespace

BuiltInModel diffusion() { return {mesh_diffusion_from, &pde_family()}; }

}  // namespace mobiq::catalogue
