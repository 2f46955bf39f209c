// The coefficient on the cells of one mesh, for blocks of nodes.
#pragma once

#include <cstdint>

#include "pde/point_field/point_field.hpp"

namespace mobiq::pde {

/// The coefficient for one block of samples, with working memory. Each thread has its own.
struct CoefficientBlock {
  /// One column, with a ring of zeros around the cells.
  Columns cells;
  /// The extremes of each sample's coefficient.
  std::array<double, block> least{}, most{};
  Columns group_sums;
  FieldSampler::Scratch scratch;
  PointField::Scratch at_points{};
};

/// Computes the coefficient, mean exp(g) or mean + g, on every cell from the variables of a sample.
class CoefficientSampler {
 public:
  /// `mean` has a value for each cell, x fastest.
  CoefficientSampler(std::shared_ptr<const Expansion> expansion, CoefficientForm form,
                     std::size_t cells, const std::vector<double>& mean);

  /// For a lognormal coefficient, with the field at a point of each cell.
  CoefficientSampler(std::shared_ptr<const PointField> field, const Grid& grid,
                     const std::vector<double>& mean);

  CoefficientBlock make_block() const;
  /// Computes the block of `count` nodes from `first` on. The last node is repeated to fill the
  /// block.
  void sample(const Nodes& nodes, std::size_t first, std::size_t count,
              CoefficientBlock& out) const;

  /// A cell's mean coefficient, and its index in `CoefficientBlock::cells`.
  struct Cell {
    double mean;
    std::size_t place;
  };

 private:
  /// It has one of these two.
  std::shared_ptr<const FieldSampler> field_;
  std::shared_ptr<const PointField> at_points_;
  CoefficientForm form_;
  Index with_ring_;
  /// For each cell in the corner of `FieldSampler`, its mirror images, itself first.
  std::vector<Cell> cells_;
};

}  // namespace mobiq::pde
