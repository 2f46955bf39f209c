// libFuzzer's entry point. A file is refused with a message, or gives a mesh that can be refined.
#include <cstdint>
#include <cstdlib>

#include "mobiq/core/error.hpp"
#include "pde/simplices/inspection.hpp"
#include "pde/simplices/mesh_file.hpp"
#include "pde/simplices/refinement.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  using namespace mobiq::pde;
  const SimplexMesh mesh = mesh_of(parse_gmsh({reinterpret_cast<const char*>(data), size}));
  if (!(share_lost_to_curves(mesh) >= 0)) std::abort();
  if (refined(mesh).cells.size() != mesh.cells.size() << mesh.dim) std::abort();
  return 0;
} catch (const mobiq::InputError&) {
  return 0;
}
