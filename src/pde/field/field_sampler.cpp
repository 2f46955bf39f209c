#include "pde/field/field_sampler.hpp"

#include <algorithm>
#include <cstring>

#include "pde/field/block_product.hpp"

namespace mobiq::pde {
namespace {

/// The short sums of a map by axes run this much slower than a table's long ones.
constexpr double slowdown_by_axes = 1.5;
/// A larger table would come from memory for each block.
constexpr std::size_t max_table_entries = std::size_t{1} << 22;

}  // namespace

FieldSampler::FieldSampler(std::shared_ptr<const Expansion> expansion,
                           const std::array<Sites, 3>& sites)
    : expansion_(std::move(expansion)), tables_(expansion_->groups.size()) {
  for (std::size_t axis = 0; axis < expansion_->dim; ++axis) {
    counts_[axis] = sites[axis].count();
    corner_[axis] = expansion_->mirrored() ? (counts_[axis] + 1) / 2 : counts_[axis];
  }
  for (std::size_t g = 0; g < expansion_->groups.size(); ++g) {
    std::vector<AxisMap> axes;
    for (std::size_t axis = 0; axis < expansion_->dim; ++axis)
      axes.push_back(expansion_->basis(axis, (g >> axis) % 2 == 1, sites[axis], corner_[axis]));
    maps_.emplace_back(std::move(axes));
  }
  for (std::size_t g = 0; !sites[0].vertices && g < maps_.size(); ++g) {
    const ModeGroup& group = expansion_->groups[g];
    const std::size_t entries = volume(corner_) * group.variables.size();
    const double by_axes = static_cast<double>(group.coefficients.size()) +
                           slowdown_by_axes * static_cast<double>(maps_[g].operations());
    if (static_cast<double>(entries) <= by_axes &&
        entries <= std::max(max_table_entries / maps_.size(), group.coefficients.size()))
      tables_[g] = tabulate(g);
  }
}

std::vector<double> FieldSampler::tabulate(std::size_t group) const {
  const std::size_t sites = volume(corner_), count = expansion_->groups[group].variables.size();
  const Scratch scratch = make_scratch();
  const Columns some(1, sites * block);
  std::vector<double> table(sites * count);
  for (std::size_t first = 0; first < count; first += block) {
    modes(group, first, some[0], scratch);
    for (std::size_t site = 0; site < sites; ++site) {
      std::copy_n(some[0] + site * block, std::min(block, count - first),
                  &table[site * count + first]);
    }
  }
  return table;
}

Index FieldSampler::reflected(Index at, std::size_t image) const {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if ((image >> axis) % 2 == 1) at[axis] = counts_[axis] - 1 - at[axis];
  }
  return at;
}

FieldSampler::Scratch FieldSampler::make_scratch() const {
  return {Columns(1, expansion_->terms * block), Columns(1, maps_[0].inputs() * block),
          maps_[0].make_scratch()};
}

void FieldSampler::sum_groups(const Nodes& nodes, std::size_t first, std::size_t count,
                              const Columns& sums, const Scratch& scratch) const {
  double* const variables = scratch.variables[0];
  double* const products = scratch.products[0];
  for (std::size_t g = 0; g < maps_.size(); ++g) {
    const ModeGroup& group = expansion_->groups[g];
    const std::size_t terms = group.variables.size();
    if (terms == 0) continue;
    double* x = variables;
    for (const std::size_t j : group.variables) {
      const double* const column = nodes[j].data() + first;
      std::memcpy(x, column, block * sizeof(double));
      for (std::size_t i = count; i < block; ++i) x[i] = column[count - 1];
      x += block;
    }
    if (!tables_[g].empty()) {
      multiply_block(tables_[g].data(), volume(corner_), terms, variables, sums[g]);
      continue;
    }
    if (group.products.empty()) {
      multiply_block(group.coefficients.data(), maps_[g].inputs(), terms, variables, products);
    } else {
      std::fill_n(products, maps_[g].inputs() * block, 0.0);
      for (std::size_t j = 0; j < terms; ++j) {
        for (std::size_t i = 0; i < block; ++i)
          products[group.products[j] * block + i] =
              group.coefficients[j] * variables[j * block + i];
      }
    }
    maps_[g].apply(products, sums[g], scratch.between_axes);
  }
}

void FieldSampler::modes(std::size_t group, std::size_t first, double* out,
                         const Scratch& scratch) const {
  const auto& [variables, coefficients, single] = expansion_->groups[group];
  double* const products = scratch.products[0];
  const std::size_t inputs = maps_[group].inputs();
  std::fill_n(products, inputs * block, 0.0);
  for (std::size_t j = first; j < std::min(first + block, variables.size()); ++j) {
    if (!single.empty()) products[single[j] * block + j - first] = coefficients[j];
    for (std::size_t row = 0; single.empty() && row < inputs; ++row)
      products[row * block + j - first] = coefficients[row * variables.size() + j];
  }
  maps_[group].apply(products, out, scratch.between_axes);
}

double FieldSampler::operations(const Expansion& expansion, std::size_t cells) {
  const std::size_t side = expansion.mirrored() ? (cells + 1) / 2 : cells;
  std::size_t size = volume(expansion.functions), by_axes = 0, coefficients = 0;
  for (std::size_t axis = 0; axis < expansion.dim; ++axis) {
    const std::size_t functions = expansion.functions[axis];
    size = size / functions * side;
    // Modes on a grid have narrow bands.
    by_axes += size * (expansion.mirrored() ? functions : 6 * functions / side + 2);
  }
  for (const ModeGroup& group : expansion.groups) coefficients += group.coefficients.size();
  return std::min(static_cast<double>(size * expansion.terms),
                  static_cast<double>(coefficients) +
                      slowdown_by_axes * static_cast<double>(by_axes * expansion.groups.size()));
}

}  // namespace mobiq::pde
