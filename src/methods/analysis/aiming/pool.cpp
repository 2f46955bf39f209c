#include "methods/analysis/aiming/pool.hpp"

#include <cmath>

namespace mobiq {

void Pool::add(const Mixture& mixture, std::span<const double> scores, const OutputValues& values) {
  const std::size_t count = scores.size() / dim_;
  Mixture counted = mixture;
  for (NormalComponent& component : counted) component.share *= static_cast<double>(count);
  const Vector further = log_density_ratios(counted, scores_);
  for (std::size_t i = 0; i < size(); ++i) log_cover_[i] = log_sum(log_cover_[i], further[i]);
  all_rounds_.insert(all_rounds_.end(), counted.begin(), counted.end());
  const Vector cover = log_density_ratios(all_rounds_, scores);
  latest_ = size();
  log_cover_.insert(log_cover_.end(), cover.begin(), cover.end());
  scores_.insert(scores_.end(), scores.begin(), scores.end());
  for (std::size_t i = 0; i < count; ++i) values_.push_back(guide_(values, i));
  outputs_.resize(values.size());
  for (std::size_t k = 0; k < values.size(); ++k)
    outputs_[k].insert(outputs_[k].end(), values[k].begin(),
                       values[k].begin() + static_cast<long>(count));
}

std::vector<std::vector<std::size_t>> Pool::assign(const Mixture& components) const {
  std::vector<std::vector<std::size_t>> members(components.size());
  Vector constants;
  for (const NormalComponent& component : components)
    constants.push_back(std::log(component.share) - component.log_volume());
  for (std::size_t i = 0; i < size(); ++i) {
    if (std::isnan(value(i))) continue;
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
