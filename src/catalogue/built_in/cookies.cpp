#include <algorithm>

#include "catalogue/built_in.hpp"
#include "catalogue/pde_family.hpp"
#include "core/require.hpp"

namespace mobiq::catalogue {
namespace {

constexpr DefaultMeshes cookies_meshes{.single = 200, .coarsest = 25, .finest = 1600};

Model cookies_from(const SettingsReader& read, std::size_t /*dim*/) {
  const std::array<std::string_view, 4> own{"mesh", "coarsest-mesh", "quantity", "field-mesh"};
  for (const Option& option : pde_family().group.options) {
    require(std::ranges::count(own, option.name) > 0 || !read.has(option.name),
            "--model cookies is a fixed problem; drop --", option.name, ", or use diffusion2d");
  }
  return cookies_model(meshes_from(read, cookies_meshes), quantities_from(read));
}

}  // namespace

BuiltInModel cookies() { return {cookies_from, &pde_family()}; }

}  // namespace mobiq::catalogue
