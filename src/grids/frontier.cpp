#include "grids/frontier.hpp"

#include <algorithm>
#include <numeric>

#include "grids/corners.hpp"
#include "grids/tuning.hpp"

namespace mobiq {
namespace {

bool is_first_pair(const MultiIndex& index) {
  return index.size() == 2 && index[0].level == 1 && index[1].level == 1;
}

/// For each axis, `floor(norm)`, where `norm` is the norm of its level 1.
template <class Floor>
std::vector<double> floors_on_axes(const SparseGrid& grid, const SurplusSizes& sizes, Floor floor) {
  std::vector<double> floors;
  for (std::size_t j = 0; j < grid.dim(); ++j)
    floors.push_back(floor(grid.on_axis(j).empty() ? 0 : sizes.norm[grid.on_axis(j)[0]]));
  return floors;
}

}  // namespace

Frontier::Frontier(SparseGrid& grid, const SurplusSizes& sizes, double norm_weight,
                   double unexplained)
    : grid_(grid),
      integrals_(grid, sizes.integral,
                 floors_on_axes(grid, sizes,
                                [&](double norm) {
                                  return tuning::forecast::curvature_per_slope * norm * norm +
                                         tuning::forecast::hidden_share * unexplained /
                                             static_cast<double>(grid.dim());
                                }),
                 sizes.noise),
      norms_(grid, sizes.norm, std::vector<double>(grid.dim()), sizes.noise),
      noise_(sizes.noise),
      norm_weight_(unexplained > 0
                       ? std::max(norm_weight, tuning::forecast::norm_weight_if_unexplained)
                       : norm_weight),
      partners_(grid.dim()) {
  grid.forget_offers();
  choose_paired_variables();
  for (const SparseGrid::Entry& entry : grid.entries()) note_pair(entry.index);
  // Each index is reached once, from the parent that is lower in its last variable.
  for (const SparseGrid::Entry& entry : grid.entries())
    offer_children(entry.index, entry.index.empty() ? 0 : entry.index.back().variable);
  blame_interactions(unexplained);
  at_start_ = remainder();
  // Where only rounding is left, nothing is gained.
  at_start_.integral += tuning::forecast::settled_noises * noise_;
  at_start_.norm += tuning::forecast::settled_noises * noise_;
  rank_offers();
}

void Frontier::choose_paired_variables() {
  std::vector<std::uint32_t> order(grid_.dim());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t j) {
    return integrals_.on_axis({j, 1});
  });
  double integrals = 0, squares = 0;
  for (const std::uint32_t j : order) {
    const double integral = integrals_.on_axis({j, 1}),
                 square = std::pow(norms_.on_axis({j, 1}), 2);
    if (paired_.size() < tuning::forecast::most_paired_variables) {
      paired_.push_back(j);
    } else {
      unlisted_.integral += integrals_.pair_factor() * integrals * integral;
      unlisted_.norm =
          std::hypot(unlisted_.norm, norms_.pair_factor() * std::sqrt(squares * square));
    }
    integrals += integral;
    squares += square;
  }
  std::ranges::sort(paired_);
}

void Frontier::note_pair(const MultiIndex& index) {
  if (!is_first_pair(index)) return;
  partners_[index[0].variable].push_back(index[1].variable);
  partners_[index[1].variable].push_back(index[0].variable);
}

void Frontier::offer_children(const MultiIndex& parent, std::uint32_t first_variable) {
  if (parent.empty()) {
    for (std::uint32_t j = 0; j < grid_.dim(); ++j) offer({{j, 1}});
    return;
  }
  for (const auto [variable, level] : parent) {
    if (variable >= first_variable) offer(raised(parent, variable));
  }
  const bool starts_pairs = parent.size() == 1 && parent[0].level == 1;
  if (starts_pairs && !std::ranges::binary_search(paired_, parent[0].variable)) return;
  // A further variable must be paired with each of the parent's, so the shortest list will do.
  const auto partners = [&](LevelOfVariable at) { return partners_[at.variable].size(); };
  const std::uint32_t loneliest = std::ranges::min(parent, {}, partners).variable;
  for (const std::uint32_t j : starts_pairs ? paired_ : partners_[loneliest]) {
    if (j >= first_variable && std::ranges::count(parent, j, &LevelOfVariable::variable) == 0)
      offer(raised(parent, j));
  }
}

void Frontier::offer(MultiIndex index) {
  if (has(index)) return;
  for (std::size_t k = 0; k < index.size(); ++k) {
    if (!has(lowered(index, k))) return;
  }
  bool possible = !grid_.has_failed(index);
  if (index.size() == 1) {
    const auto [j, level] = index[0];
    const bool slow = level > 2 && integrals_.on_axis({j, level - 1}) >
                                       tuning::axes::slow_fall * integrals_.on_axis({j, level - 2});
    possible = possible && grid_.offer_level(index[0], slow);
  }
  const double integral = integrals_(index), norm = norms_(index);
  (possible ? offers_ : passed_over_).push_back({0, std::move(index), integral, norm});
}

/// Shares an unexplained norm among the untried interactions on offer, by the norms of their axes.
void Frontier::blame_interactions(double unexplained) {
  const double least =
      tuning::forecast::least_blamed_axis / std::sqrt(static_cast<double>(grid_.dim()));
  const auto share_of = [&](const MultiIndex& index) {
    if (index.size() < 2 || !reaches_corners(index)) return 0.0;
    double share = 1;
    for (const LevelOfVariable at : index) share *= std::max(norms_.on_axis(at), least);
    return share;
  };
  double square = 0;
  for (const Candidate& candidate : offers_) square += std::pow(share_of(candidate.index), 2);
  if (square == 0) return;
  for (Candidate& candidate : offers_) {
    candidate.norm =
        std::max(candidate.norm, unexplained * share_of(candidate.index) / std::sqrt(square));
  }
}

void Frontier::rank_offers() {
  for (Candidate& candidate : offers_) {
    const double gain = candidate.integral / at_start_.integral +
                        norm_weight_ * std::pow(candidate.norm / at_start_.norm, 2);
    candidate.gain_per_call =
        gain / static_cast<double>(std::max<std::size_t>(grid_.cost(candidate.index), 1));
    candidates_.push_back(std::move(candidate));
    std::push_heap(candidates_.begin(), candidates_.end());
  }
  offers_.clear();
}

std::vector<MultiIndex> Frontier::take(std::size_t calls) {
  std::vector<MultiIndex> round;
  while (calls > 0 && !candidates_.empty()) {
    std::pop_heap(candidates_.begin(), candidates_.end());
    Candidate best = std::move(candidates_.back());
    candidates_.pop_back();
    const std::size_t cost = grid_.cost(best.index);
    const double worth = std::max(best.integral, norm_weight_ * best.norm);
    if (cost > calls || !(worth > tuning::forecast::least_gain * noise_)) {
      passed_over_.push_back(std::move(best));
      continue;
    }
    calls -= cost;
    taken_.insert(best.index);
    note_pair(best.index);
    offer_children(best.index, 0);
    rank_offers();
    round.push_back(std::move(best.index));
  }
  return round;
}

Remainder Frontier::remainder() const {
  double integral = unlisted_.integral, square = unlisted_.norm * unlisted_.norm;
  for (const auto* list : {&offers_, &candidates_, &passed_over_}) {
    for (const Candidate& candidate : *list) {
      integral += candidate.integral;
      square += candidate.norm * candidate.norm;
    }
  }
  return {integral, std::sqrt(square)};
}

double Frontier::remainder_at_corner() const {
  using tuning::forecast::corner_per_variable;
  constexpr double of_pairs = corner_per_variable * corner_per_variable;
  double even = of_pairs * unlisted_.integral, square = of_pairs * unlisted_.norm * unlisted_.norm;
  for (const auto* list : {&offers_, &candidates_, &passed_over_}) {
    for (const Candidate& candidate : *list) {
      if (!reaches_corners(candidate.index)) continue;
      const double factor = std::pow(corner_per_variable, candidate.index.size());
      even += factor * candidate.integral;
      square += factor * candidate.norm * candidate.norm;
    }
  }
  return even + std::sqrt(square);
}

}  // namespace mobiq
