#include "planning/trials/missed_mass.hpp"

#include <algorithm>
#include <cmath>

#include "maps/node_map.hpp"

namespace mobiq {

MissedMass::MissedMass(const Problem& problem, const Plan& plan, const Sample& sample)
    : sample_(sample), weights_(sample.size) {
  for (const CoordinateMap& map : plan.maps) {
    add_log_weights(map, problem.density(map.variable),
                    {sample.variables[map.variable], sample.size}, weights_.data());
  }
  for (double& weight : weights_) weight = std::exp(std::clamp(weight, -700.0, 700.0));
}

double MissedMass::unseen(const std::vector<double>& values, double nodes) const {
  const auto term = [&](std::size_t i) {
    return std::abs(static_cast<long double>(values[i])) * weights_[i];
  };
  const auto chance = [&](std::size_t i) { return sample_.weights[i] / weights_[i]; };
  // A node that is likely on its own sets a level that is seen, so few need sorting.
  long double seen = 0;
  for (std::size_t i = 0; i < sample_.size; ++i) {
    if (chance(i) * nodes >= 1) seen = std::max(seen, term(i));
  }
  std::vector<std::pair<long double, std::size_t>> above;
  for (std::size_t i = 0; i < sample_.size; ++i) {
    if (sample_.weights[i] > 0 && term(i) > seen) above.emplace_back(term(i), i);
  }
  std::sort(above.begin(), above.end(), std::greater());
  double hits = 0;
  for (const auto& [level, i] : above) {
    hits += chance(i) * nodes;
    if (hits < 1) continue;
    seen = level;
    break;
  }
  long double excess = 0;
  for (const auto& [level, i] : above) excess += std::max(level - 2 * seen, 0.0L) * chance(i);
  return static_cast<double>(std::min(excess, 1e300L));
}

void MissedMass::add_large_terms(const std::vector<double>& outputs,
                                 const std::vector<double>& values,
                                 std::map<int, double>& found) const {
  std::map<int, double> parts;
  for (std::size_t i = 0; i < sample_.size; ++i) {
    const double term = std::min(std::abs(outputs[i]) * weights_[i], 1e300);
    if (term > 0) parts[std::ilogb(term)] += sample_.weights[i] * std::abs(values[i]);
  }
  for (const auto& [exponent, part] : parts) found[exponent] = std::max(found[exponent], part);
}

}  // namespace mobiq
