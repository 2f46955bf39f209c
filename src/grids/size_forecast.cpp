#include "grids/size_forecast.hpp"

#include <algorithm>

#include "grids/tuning.hpp"

namespace mobiq {
namespace {

/// Estimates the logarithm of the factor by which sizes exceed their forecasts. It compares sums of
/// their fourth roots, so that neither a zero nor one large size decides.
class Excess {
 public:
  void add(double size, double log_forecast) {
    found_ += std::pow(size, power);
    expected_ += std::exp(power * log_forecast);
    ++count_;
  }
  /// The estimate is drawn toward 0, as if so many more sizes had matched their forecasts.
  double value(double matches) const {
    if (!(expected_ > 0)) return 0;
    const double more = matches * expected_ / count_;
    return std::log((found_ + more) / (expected_ + more)) / power;
  }

 private:
  static constexpr double power = 0.25;
  double found_ = 0, expected_ = 0, count_ = 0;
};

/// A surplus vanishes if a factor of the model is 0 at the middle of a variable that the index
/// lacks. So one that is flat beside the same index with a further variable takes that one's size.
std::vector<double> without_flat_sizes(const SparseGrid& grid, const std::vector<double>& sizes) {
  std::vector<double> filled = sizes;
  for (std::size_t e = sizes.size(); e-- > 0;) {
    const MultiIndex& index = grid.entries()[e].index;
    for (std::size_t k = 0; k < index.size(); ++k) {
      if (index[k].level > 1) continue;
      const std::size_t parent = *grid.find(lowered(index, k));
      if (sizes[parent] < tuning::forecast::flat_share * filled[e])
        filled[parent] = std::max(filled[parent], filled[e]);
    }
  }
  return filled;
}

}  // namespace

SizeForecast::SizeForecast(const SparseGrid& grid, const std::vector<double>& sizes,
                           const std::vector<double>& least_on_axes, double noise)
    : log_axes_(grid.dim(), {0}), pair_effects_(grid.dim()), is_paired_(grid.dim()) {
  // An axis can be flat where its variable matters elsewhere, so all indices with a level count.
  std::vector<std::vector<double>> largest(grid.dim());
  for (std::size_t j = 0; j < grid.dim(); ++j) {
    largest[j].assign(std::max<std::size_t>(grid.on_axis(j).size(), 1), noise);
    // Nothing is known of an axis on which the model failed.
    largest[j][0] = grid.on_axis(j).empty() ? 1 : std::max(noise, least_on_axes[j]);
  }
  std::vector<std::size_t> highest_off_axis(grid.dim());
  for (std::size_t e = 0; e < sizes.size(); ++e) {
    const MultiIndex& index = grid.entries()[e].index;
    for (const auto [variable, level] : index) {
      largest[variable][level - 1] = std::max(largest[variable][level - 1], sizes[e]);
      if (index.size() > 1)
        highest_off_axis[variable] = std::max<std::size_t>(highest_off_axis[variable], level);
    }
  }
  for (std::size_t j = 0; j < grid.dim(); ++j) {
    // Higher levels of such an axis say nothing of the variable.
    const std::size_t seen = highest_off_axis[j];
    if (seen > 0 &&
        sizes[grid.on_axis(j)[seen - 1]] < tuning::forecast::flat_share * largest[j][seen - 1])
      largest[j].resize(seen);
    for (const double size : largest[j]) log_axes_[j].push_back(std::log(size));
  }
  learn(grid, without_flat_sizes(grid, sizes), noise);
}

void SizeForecast::learn(const SparseGrid& grid, const std::vector<double>& sizes, double noise) {
  using namespace tuning::forecast;
  std::array<Excess, 3> by_step;
  std::vector<std::pair<std::size_t, double>> pairs;
  for (std::size_t e = 0; e < sizes.size(); ++e) {
    const MultiIndex& index = grid.entries()[e].index;
    if (index.size() < 2) continue;
    for (const LevelOfVariable at : index) is_paired_[at.variable] = true;
    const double product = log_product(index), inherited = inherited_surprise(index);
    // Rounding hides a size that was expected to be below it.
    if (sizes[e] <= noise && product + inherited <= std::log(noise)) {
      surprises_[index] = inherited;
      continue;
    }
    surprises_[index] = std::log(std::max(sizes[e], noise)) - product;
    by_step[step_to(index)].add(sizes[e], product + inherited);
    if (step_to(index) == first_pair) pairs.emplace_back(e, product);
  }
  for (std::size_t step = 0; step < drifts_.size(); ++step)
    drifts_[step] = by_step[step].value(matches_of_a_step);
  std::vector<Excess> by_variable(grid.dim());
  for (const auto& [entry, product] : pairs) {
    for (const LevelOfVariable at : grid.entries()[entry].index)
      by_variable[at.variable].add(sizes[entry], product + drifts_[first_pair]);
  }
  for (std::size_t j = 0; j < grid.dim(); ++j)
    pair_effects_[j] = by_variable[j].value(matches_of_a_variable);
}

SizeForecast::Step SizeForecast::step_to(const MultiIndex& index) {
  if (std::ranges::any_of(index, [](LevelOfVariable at) { return at.level > 1; }))
    return higher_level;
  return index.size() == 2 ? first_pair : further_variable;
}

double SizeForecast::log_on_axis(LevelOfVariable at) {
  using namespace tuning::forecast;
  std::vector<double>& logs = log_axes_[at.variable];
  while (logs.size() <= at.level) {
    const std::size_t last = logs.size() - 1;
    double fall = logs[last] - logs[last - 1];
    // Level 1 is small if its variable matters little, which says little about its smoothness.
    if (last == 1) fall *= share_of_first_fall;
    logs.push_back(logs[last] + std::clamp(fall, std::log(steepest_fall), std::log(slowest_fall)));
  }
  return logs[at.level];
}

double SizeForecast::log_product(const MultiIndex& index) {
  double sum = 0;
  for (const LevelOfVariable at : index) sum += log_on_axis(at);
  return sum;
}

double SizeForecast::inherited_surprise(const MultiIndex& index) {
  // A parent with the same variables cannot be flat where this index is not, but the others can.
  double least = -HUGE_VAL;
  for (std::size_t k = 0; k < index.size(); ++k) {
    if (index[k].level > 1) least = std::max(least, surprise(lowered(index, k)));
  }
  least += std::log(tuning::forecast::flat_share);
  double sum = 0, parents = 0;
  for (std::size_t k = 0; k < index.size(); ++k) {
    if (index.size() == 2 && index[k].level == 1) continue;
    const double of_parent = surprise(lowered(index, k));
    if (index[k].level == 1 && of_parent < least) continue;
    sum += of_parent;
    ++parents;
  }
  return parents > 0 ? sum / parents : 0;
}

double SizeForecast::surprise(const MultiIndex& index) {
  if (index.size() < 2) return 0;
  if (const auto known = surprises_.find(index); known != surprises_.end()) return known->second;
  const Step step = step_to(index);
  if (step == first_pair) {
    const std::size_t i = index[0].variable, j = index[1].variable;
    const double learned = drifts_[step] + pair_effects_[i] + pair_effects_[j];
    if (is_paired_[i] && is_paired_[j]) return learned;
    return std::max(learned, std::log(tuning::forecast::least_untried_coupling));
  }
  const double value = drifts_[step] + inherited_surprise(index);
  return surprises_[index] = value;
}

double SizeForecast::operator()(const MultiIndex& index) {
  return std::exp(log_product(index) + surprise(index));
}

}  // namespace mobiq
