#pragma once

#include "mixtures/normal_fit.hpp"

namespace mobiq {

/// Adds overlapping components, up to `most` in all, for as long as the cloud is skewed or bent in
/// a way that they fit clearly better. The fits are by expectation and maximisation.
Mixture with_more_components(Mixture mixture, const PointCloud& cloud, std::size_t most);

}  // namespace mobiq
