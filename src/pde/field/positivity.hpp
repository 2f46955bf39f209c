#pragma once

#include "pde/field/expansion.hpp"

namespace mobiq::pde {

/// Throws InputError unless the weights are uniform, and mean + Σ x_j mode_j is positive for all
/// x in their ranges at the vertices of the expansion's resolution.
void require_positive(const std::shared_ptr<const Expansion>& expansion, const std::string& mean,
                      const std::vector<Weight>& weights);

/// An interval, by its middle and half width.
struct Range {
  double middle, half_width;
};
/// The range of a variable of an affine coefficient. Throws InputError unless its weight is a
/// named one with two ends.
Range range_of(const Weight& weight);

}  // namespace mobiq::pde
