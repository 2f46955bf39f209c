#include "planning/pilot/masses.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mobiq {

Masses masses_of(const Sample& sample, const std::vector<double>& backgrounds) {
  Masses masses;
  for (std::size_t k = 0; k < backgrounds.size(); ++k) {
    const auto term = [&](std::size_t i) {
      return std::abs(static_cast<long double>(sample.values[k][i]) - backgrounds[k]) *
             sample.weights[i];
    };
    long double total = 0;
    for (std::size_t i = 0; i < sample.size; ++i) total += term(i);
    if (total == 0) continue;
    masses.resize(sample.size);
    for (std::size_t i = 0; i < sample.size; ++i) masses[i] += static_cast<double>(term(i) / total);
  }
  return masses;
}

double effective_nodes(const Masses& masses) {
  const double sum = std::accumulate(masses.begin(), masses.end(), 0.0);
  return sum * sum / std::inner_product(masses.begin(), masses.end(), masses.begin(), 0.0);
}

void temper(Masses& masses, double wanted) {
  const auto hits =
      std::count_if(masses.begin(), masses.end(), [](double mass) { return mass > 0; });
  while (effective_nodes(masses) < std::min(wanted, static_cast<double>(hits) / 2)) {
    for (double& mass : masses) mass = std::sqrt(mass);
  }
}

Deciles deciles_of(const double* x, const Masses& masses) {
  std::vector<std::pair<double, double>> nodes;
  for (std::size_t i = 0; i < masses.size(); ++i) {
    if (masses[i] > 0) nodes.emplace_back(x[i], masses[i]);
  }
  std::sort(nodes.begin(), nodes.end());
  const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
  Deciles deciles;
  double below = 0;
  for (const auto& [place, mass] : nodes) {
    if (below <= 0.1 * total) deciles.low = place;
    if (below <= 0.5 * total) deciles.median = place;
    if (below <= 0.9 * total) deciles.high = place;
    below += mass;
  }
  return deciles;
}

}  // namespace mobiq
