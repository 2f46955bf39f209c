// The options that the built-in PDEs share.
#pragma once

#include "catalogue/family.hpp"
#include "mobiq/pde/diffusion.hpp"

namespace mobiq::catalogue {

const ModelFamily& pde_family();

/// A model's default cells a side: of a run on one mesh, and of the ends of a multilevel run.
struct DefaultMeshes {
  std::size_t single, coarsest, finest;
};

Meshes meshes_from(const SettingsReader& read, const DefaultMeshes& defaults);
Quantities quantities_from(const SettingsReader& read);

}  // namespace mobiq::catalogue
