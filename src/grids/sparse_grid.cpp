#include "grids/sparse_grid.hpp"

#include <algorithm>

#include "core/random.hpp"

namespace mobiq {

std::size_t MultiIndexHash::operator()(const MultiIndex& index) const {
  std::uint64_t hash = 0;
  for (const auto [variable, level] : index)
    hash = RandomKey(hash ^ (std::uint64_t{variable} << 32 | level)).bits();
  return hash;
}

MultiIndex raised(MultiIndex index, std::uint32_t variable) {
  const auto at = std::ranges::lower_bound(index, variable, {}, &LevelOfVariable::variable);
  if (at != index.end() && at->variable == variable) {
    ++at->level;
  } else {
    index.insert(at, {variable, 1});
  }
  return index;
}

MultiIndex lowered(MultiIndex index, std::size_t position) {
  if (--index[position].level == 0) index.erase(index.begin() + static_cast<long>(position));
  return index;
}

bool next_tuple(std::vector<std::size_t>& digits, const std::vector<std::size_t>& sizes) {
  for (std::size_t k = digits.size(); k-- > 0; digits[k] = 0) {
    if (++digits[k] < sizes[k]) return true;
  }
  return false;
}

SparseGrid::SparseGrid(const std::vector<Weight>& weights) : on_axes_(weights.size()) {
  const auto cache = std::make_shared<AxisRules::Cache>();
  for (const Weight& weight : weights) axes_.emplace_back(weight, cache).add_level(false);
}

std::optional<std::size_t> SparseGrid::find(const MultiIndex& index) const {
  const auto found = numbers_.find(index);
  return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<MultiIndex> SparseGrid::first_indices() const {
  std::vector<MultiIndex> indices(1);
  for (std::uint32_t j = 0; j < dim(); ++j) indices.push_back({{j, 1}});
  return indices;
}

bool SparseGrid::offer_level(LevelOfVariable wanted, bool slow) {
  AxisRules& axis = axes_[wanted.variable];
  return wanted.level < axis.levels().size() || axis.add_level(slow);
}

void SparseGrid::forget_offers() {
  for (std::size_t j = 0; j < dim(); ++j)
    axes_[j].keep_levels(std::max<std::size_t>(on_axes_[j].size(), 1) + 1);
}

std::size_t SparseGrid::cost(const MultiIndex& index) const {
  std::size_t nodes = 1;
  for (const LevelOfVariable at : index) nodes *= level(at).new_nodes();
  return nodes;
}

std::vector<double> SparseGrid::nodes_of(std::span<const MultiIndex> indices) const {
  std::vector<double> middle, nodes;
  for (const AxisRules& axis : axes_) middle.push_back(axis.node(0));
  for (const MultiIndex& index : indices) {
    if (cost(index) == 0) continue;
    std::vector<std::size_t> digits(index.size()), sizes;
    for (const LevelOfVariable at : index) sizes.push_back(level(at).new_nodes());
    do {
      nodes.insert(nodes.end(), middle.begin(), middle.end());
      for (std::size_t k = 0; k < index.size(); ++k) {
        nodes[nodes.size() - dim() + index[k].variable] =
            axes_[index[k].variable].node(level(index[k]).first_node + digits[k]);
      }
    } while (next_tuple(digits, sizes));
  }
  return nodes;
}

void SparseGrid::add(std::span<const MultiIndex> indices, const std::vector<bool>& usable) {
  auto next = usable.begin();
  for (const MultiIndex& index : indices) {
    const auto count = static_cast<long>(cost(index));
    bool whole = std::find(next, next + count, false) == next + count;
    for (std::size_t k = 0; k < index.size(); ++k) whole = whole && find(lowered(index, k));
    if (whole) {
      if (index.size() == 1) on_axes_[index[0].variable].push_back(entries_.size());
      numbers_[index] = entries_.size();
      entries_.push_back({index, nodes_, {}});
      entries_.back().stencil = stencil_of(index);
    } else {
      failed_.insert(index);
    }
    next += count;
    nodes_ += count;
  }
}

std::vector<std::uint32_t> SparseGrid::stencil_of(const MultiIndex& index) const {
  std::vector<std::size_t> digits(index.size()), sizes;
  for (const LevelOfVariable at : index) sizes.push_back(level(at).stencil.size());
  std::vector<std::uint32_t> stencil;
  MultiIndex owner;
  do {
    owner.clear();
    std::size_t offset = 0;
    for (std::size_t k = 0; k < index.size(); ++k) {
      const std::size_t node = level(index[k]).stencil[digits[k]];
      const LevelOfVariable first{index[k].variable, axes_[index[k].variable].level_of(node)};
      if (first.level == 0) continue;
      owner.push_back(first);
      offset = offset * level(first).new_nodes() + node - level(first).first_node;
    }
    stencil.push_back(static_cast<std::uint32_t>(entries_[numbers_.at(owner)].first_node + offset));
  } while (next_tuple(digits, sizes));
  return stencil;
}

}  // namespace mobiq
