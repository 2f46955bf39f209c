#include "pde/field/matern_covariance.hpp"

#include <algorithm>

#include "core/require.hpp"

namespace mobiq::pde {

std::vector<Gaussian> gaussian_mixture(std::size_t dim, double smoothness, double length) {
  const long double nu = smoothness, step = 0.5L / std::sqrt(nu + 3);
  std::vector<Gaussian> mixture;
  long double largest = 0;
  for (const int direction : {1, -1}) {
    for (int k = std::min(direction, 0);; k += direction) {
      const long double s = nu * std::exp(k * step);
      const long double weight = step * std::pow(s, nu) * std::exp(-s) / std::tgamma(nu);
      const long double rate = nu / (2 * s * length * length);
      const long double mass = weight * std::pow(1 + rate, -0.5L * dim);
      largest = std::max(largest, mass);
      if (mass < 1e-16L * largest) break;
      mixture.push_back({static_cast<double>(weight), static_cast<double>(rate)});
    }
  }
  return mixture;
}

std::array<double, 3> matern_lengths(std::size_t dim, const MaternField& field) {
  require(field.smoothness >= 0.1 && field.smoothness <= 50,
          "--matern-smoothness must be from 0.1 to 50, not ", field.smoothness);
  require(field.variance > 0 && std::isfinite(field.variance),
          "--matern-variance must be positive, not ", field.variance);
  require(field.lengths.empty() || field.lengths.size() == dim, "--matern-length has ",
          field.lengths.size(), " values for ", dim, " axes; give one for all, or one for each");
  std::array lengths{field.length, field.length, field.length};
  std::ranges::copy(field.lengths, lengths.begin());
  for (std::size_t axis = 0; axis < dim; ++axis) {
    require(lengths[axis] > 0 && std::isfinite(lengths[axis]),
            "--matern-length must be from 0.001 to 1000 times the domain's size, not ",
            lengths[axis]);
  }
  return lengths;
}

}  // namespace mobiq::pde
