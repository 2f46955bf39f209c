#pragma once

#include "pde/field/expansion.hpp"

namespace mobiq::pde {

/// Throws InputError unless the weights are uniform, and mean + Σ x_j mode_j is positive for all
/// x in their ranges at the vertices of the expansion's resolution.
void require_positive(const std::shared_ptr<const Expansion>& expansion, const std::string& mean,
                      const std::vector<Weight>& weights);

/// The range of a variable of an affine coefficient. Throws InputError unless it has one.
struct Range {
  double middle, half_width;
};
Range range_of(const Weight& weight);

}  // namespace mobiq::pde
