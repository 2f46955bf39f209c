// From the conditions on a mesh to its system of linear elements.
#pragma once

#include "pde/graph_solver/solver.hpp"
#include "pde/unstructured/site_values.hpp"

namespace mobiq::pde {

/// A value for each of some targets, which is a weighted sum of values at sites.
struct SiteSums {
  struct Term {
    std::uint32_t target, site;
    double weight;
  };

  SiteValues values;
  std::vector<Term> terms;

  /// Adds a block for each target to `out`.
  void add(const SiteValues::Sampler& sampled, double* out) const;
};

/// The coefficient and the source are taken at each cell's centroid, and a flux at each facet's.
struct MeshSystem {
  /// Throws InputError.
  MeshSystem(const SimplexMesh& mesh, const Conditions& conditions);

  /// It has no functionals yet.
  MeshNetwork network;
  SiteValues mean_coefficient;
  /// Their targets are nodes.
  SiteSums source, flux;
  /// Its targets are places in `network.fixed`. Where boundaries meet, u is the mean of their
  /// values.
  SiteSums boundary;
  /// The fixed nodes at which the boundaries disagree.
  std::vector<std::uint32_t> jumps;
};

}  // namespace mobiq::pde
