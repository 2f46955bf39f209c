// Linear maps on blocks that act along each axis in turn.
#pragma once

#include <functional>
#include <vector>

#include "core/columns.hpp"
#include "pde/mesh/grid.hpp"

namespace mobiq::pde {

/// A row of a matrix, which is 0 outside these consecutive columns.
struct Stencil {
  std::size_t first = 0;
  std::vector<double> weights{};
};

/// A matrix, banded or full, for one axis.
class AxisMap {
 public:
  AxisMap(std::size_t rows, std::size_t columns, const std::function<Stencil(std::size_t)>& row);

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  std::size_t entries() const { return entries_; }
  /// Each row of `in` and `out` is `length` values, a multiple of the block.
  void apply(const double* in, std::size_t length, double* out) const;

 private:
  /// A few rows, full over the columns that any of them has.
  struct Band {
    std::size_t first_row, rows, first_column, columns;
    std::vector<double> weights;
  };

  std::size_t rows_, columns_, entries_ = 0;
  std::vector<Band> bands_;
};

/// The Kronecker product of a matrix for each axis, applied to a block of samples one axis at a
/// time.
class TensorMap {
 public:
  /// `axes` has the matrices for x, y and z, as far as the dimension goes.
  explicit TensorMap(std::vector<AxisMap> axes);

  std::size_t inputs() const { return sizes_.front(); }
  std::size_t outputs() const { return sizes_.back(); }
  /// Multiply-adds for a sample.
  std::size_t operations() const;
  Columns make_scratch() const;
  void apply(const double* in, double* out, const Columns& scratch) const;

 private:
  std::vector<AxisMap> axes_;
  /// The number of values of a sample before each axis is applied, and after the last.
  std::vector<std::size_t> sizes_;
};

}  // namespace mobiq::pde
