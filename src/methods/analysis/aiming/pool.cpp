#include "methods/analysis/aiming/pool.hpp"

#include <cmath>

namespace mobiq {

void Pool::add(const Mixture& mixture, std::span<const double> scores,
               std::span<const double> values) {
  Mixture counted = mixture;
  for (NormalComponent& component : counted) component.share *= static_cast<double>(values.size());
  const Vector further = log_density_ratios(counted, scores_);
  for (std::size_t i = 0; i < size(); ++i) log_cover_[i] = log_sum(log_cover_[i], further[i]);
  all_rounds_.insert(all_rounds_.end(), counted.begin(), counted.end());
  const Vector cover = log_density_ratios(all_rounds_, scores);
  latest_ = size();
  log_cover_.insert(log_cover_.end(), cover.begin(), cover.end());
  scores_.insert(scores_.end(), scores.begin(), scores.end());
  values_.insert(values_.end(), values.begin(), values.end());
}

std::vector<std::vector<std::size_t>> Pool::assign(const Mixture& components) const {
  std::vector<std::vector<std::size_t>> members(components.size());
  Vector constants;
  for (const NormalComponent& component : components)
    constants.push_back(std::log(component.share) - component.log_volume());
  for (std::size_t i = 0; i < size(); ++i) {
    if (std::isnan(values_[i])) continue;
    std::size_t best = 0;
    double highest = -HUGE_VAL;
    for (std::size_t k = 0; components.size() > 1 && k < components.size(); ++k) {
      const double density = constants[k] - components[k].squared_distance(point(i)) / 2;
      if (density > highest) best = k;
      highest = std::max(highest, density);
    }
    members[best].push_back(i);
  }
  return members;
}

}  // namespace mobiq
