// Normal distributions fitted to weighted points, keeping only what so many points can show.
#pragma once

#include "mixtures/mixture.hpp"

namespace mobiq {

struct PointCloud {
  std::vector<std::span<const double>> points;
  Vector weights;
  /// The number of equal weights that would be as informative.
  double effective_size = 0;

  double total_weight() const;
};

/// (Σ w)² / Σ w².
double effective_size(std::span<const double> weights);

struct FitOptions {
  /// Deviations count as at least this when a split is judged.
  double least_scale = 0;
  /// The common deviation leans toward 1 as if so many more points had that.
  double prior_points = 0;
};

/// The mean keeps all that it has along `trend`, a unit vector that may be empty.
NormalComponent fit_normal(const PointCloud& cloud, const FitOptions& options,
                           const Vector& trend = {});

/// Cuts the cloud in two, and the parts again, for as long as separate normals fit clearly better,
/// into at most `most` parts.
std::vector<PointCloud> split_cloud(const PointCloud& cloud, const FitOptions& options,
                                    std::size_t most);

/// Multiplies the deviations below 1 by a factor, but takes none past 1. The factor is `most` if
/// there is one of them, and less for more, so that most of the draws still serve.
NormalComponent widened(NormalComponent component, double most);

}  // namespace mobiq
