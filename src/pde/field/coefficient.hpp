// The coefficient on the cells of one mesh, for blocks of nodes.
#pragma once

#include <cstdint>

#include "pde/field/field_sampler.hpp"

namespace mobiq::pde {

/// A thread's own.
struct CoefficientBlock {
  /// One column, with a ring of zeros around the cells.
  Columns cells;
  std::array<double, block> least{}, most{};
  Columns group_sums;
  FieldSampler::Scratch scratch;
};

class CoefficientSampler {
 public:
  /// `mean` has a value for each cell, x fastest.
  CoefficientSampler(std::shared_ptr<const Expansion> expansion, CoefficientForm form,
                     std::size_t cells, const std::vector<double>& mean);

  CoefficientBlock make_block() const;
  /// For `count` nodes from `first` on, the last of which fills the block.
  void sample(const Nodes& nodes, std::size_t first, std::size_t count,
              CoefficientBlock& out) const;

  struct Cell {
    double mean;
    std::size_t place;
  };

 private:
  FieldSampler field_;
  CoefficientForm form_;
  Index with_ring_;
  /// For each cell in the field's corner, its images.
  std::vector<Cell> cells_;
};

}  // namespace mobiq::pde
