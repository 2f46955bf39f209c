#include "methods/few_solves/adaptive_grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "grids/corners.hpp"
#include "grids/tuning.hpp"
#include "planning/pilot/pilot.hpp"

namespace mobiq {
namespace {

std::size_t corners_of(const Problem& problem) {
  return problem.smooth && problem.dim > 1 ? tested_corners : 0;
}

}  // namespace

std::size_t AdaptiveGrid::first_calls(const Problem& problem) {
  return 1 + 2 * problem.dim + corners_of(problem);
}

AdaptiveGrid::AdaptiveGrid(const Problem& problem, Reflections reflections, double norm_weight)
    : problem_(problem),
      reflections_(std::move(reflections)),
      norm_weight_(norm_weight),
      grid_(problem.weights) {}

std::vector<double> AdaptiveGrid::values(std::size_t output) const {
  std::vector<double> all = values_[output];
  all.insert(all.end(), at_corners_[output].begin(), at_corners_[output].end());
  return all;
}

std::vector<double> AdaptiveGrid::next_nodes(std::size_t calls) {
  awaited_ = grid_.nodes() == 0 ? grid_.first_indices() : frontier().take(calls);
  std::vector<double> nodes = grid_.nodes_of(awaited_);
  if (grid_.nodes() == 0 && corners_of(problem_) > 0)
    std::ranges::copy(corner_nodes(grid_), std::back_inserter(nodes));
  return nodes;
}

void AdaptiveGrid::add(OutputValues values) {
  if (awaited_.empty()) return;
  if (grid_.nodes() == 0) {
    for (std::vector<double>& output : values) {
      const auto corners = output.end() - static_cast<long>(corners_of(problem_));
      at_corners_.emplace_back(corners, output.end());
      output.erase(corners, output.end());
    }
  }
  std::vector<bool> usable;
  for (const double value : values[0]) usable.push_back(std::isfinite(value));
  grid_.add(std::exchange(awaited_, {}), usable);
  append_values(values, values_);
  if (is_usable()) measure();
}

void AdaptiveGrid::measure() {
  const std::vector<SparseGrid::Entry>& entries = grid_.entries();
  sizes_ = {std::vector<double>(entries.size()), std::vector<double>(entries.size()), HUGE_VAL};
  for (const std::size_t k : watched_outputs(problem_)) {
    const SurplusSizes own = Surpluses(grid_, values_[k]).sizes();
    sizes_.noise = std::min(sizes_.noise, own.noise);
    for (std::size_t e = 0; e < entries.size(); ++e) {
      // One output's rounding must not pass for a surplus beside another's.
      if (own.integral[e] > own.noise)
        sizes_.integral[e] = std::max(sizes_.integral[e], own.integral[e]);
      if (own.norm[e] > own.noise) sizes_.norm[e] = std::max(sizes_.norm[e], own.norm[e]);
    }
  }
  // What was unexplained is left out, since it is charged to each output on its own.
  const Frontier missing(grid_, sizes_, norm_weight_, 0);
  remainder_ = missing.remainder();
  remainder_at_corner_ = missing.remainder_at_corner();

  std::vector<bool> has_child(entries.size());
  for (const SparseGrid::Entry& entry : entries) {
    for (std::size_t k = 0; k < entry.index.size(); ++k)
      has_child[*grid_.find(lowered(entry.index, k))] = true;
  }
  latest_.clear();
  for (std::size_t e = 1; e < entries.size(); ++e) {
    const std::size_t end = entries[e].first_node + grid_.cost(entries[e].index);
    if (!has_child[e] && 2 * end > grid_.nodes()) latest_.push_back(e);
  }
}

double AdaptiveGrid::forecast_gain(std::size_t calls) {
  Frontier ahead(grid_, sizes_, norm_weight_, 0);
  ahead.take(calls);
  return ahead.remainder().integral / remainder_.integral;
}

Remainder AdaptiveGrid::sum_over_latest(const SurplusSizes& sizes) const {
  Remainder sum;
  for (const std::size_t e : latest_) {
    sum.integral += sizes.integral[e];
    sum.norm = std::hypot(sum.norm, sizes.norm[e]);
  }
  return sum;
}

/// Two Gauss rules that resolve too little can agree by chance, and their polynomials cannot.
double AdaptiveGrid::hidden_by_chance(const SurplusSizes& sizes) const {
  double sum = 0;
  for (std::size_t j = 0; j < grid_.dim(); ++j) {
    const auto& levels = grid_.on_axis(j);
    if (levels.size() < 2) continue;
    const std::size_t e = levels.back(), before = levels[levels.size() - 2];
    if (sizes.norm[e] < tuning::forecast::resolved_fall * sizes.norm[before]) continue;
    const double least = tuning::forecast::bound_per_square * sizes.norm[e] * sizes.norm[e];
    sum += std::max(least - sizes.integral[e], 0.0);
  }
  return sum;
}

GridErrors AdaptiveGrid::errors_of(const Surpluses& output) const {
  // An output has the share of the remainder that it has of the latest surpluses.
  const Remainder own = sum_over_latest(output.sizes()), all = sum_over_latest(sizes_);
  const double noise = output.sizes().noise * static_cast<double>(latest_.size() + 1);
  const double scale = output.scale();
  const double norm = remainder_.norm * (own.norm + noise) / (all.norm + noise);
  const double integral =
      std::max(remainder_.integral * (own.integral + noise) / (all.integral + noise),
               tuning::forecast::integral_per_square * norm * norm);
  return {scale * integral + output.product_error(), scale * norm + output.unresolved_norm(),
          scale * own.integral, scale * (remainder_at_corner_ + noise),
          scale * hidden_by_chance(output.sizes())};
}

std::vector<double> AdaptiveGrid::importance() const {
  std::vector<double> shares(problem_.dim);
  const std::vector<std::size_t> watched = watched_outputs(problem_);
  for (const std::size_t k : watched) {
    const std::vector<double> own = Surpluses(grid_, values_[k]).importance();
    for (std::size_t j = 0; j < own.size(); ++j)
      shares[j] += own[j] / static_cast<double>(watched.size());
  }
  return shares;
}

std::vector<std::vector<double>> AdaptiveGrid::slopes() const {
  std::vector<std::vector<double>> rows;
  for (const std::size_t k : watched_outputs(problem_))
    rows.push_back(Surpluses(grid_, values_[k]).slopes());
  return rows;
}

}  // namespace mobiq
