// An expansion at the sites of one mesh. Each group of modes is summed apart, and if they are
// mirrored then only in the corner that has the first half of the sites along each axis.
#pragma once

#include <memory>

#include "pde/field/expansion.hpp"

namespace mobiq::pde {

class FieldSampler {
 public:
  /// A thread's own.
  struct Scratch {
    Columns variables, products, between_axes;
  };

  FieldSampler(std::shared_ptr<const Expansion> expansion, const std::array<Sites, 3>& sites);

  const Expansion& expansion() const { return *expansion_; }
  const Index& corner() const { return corner_; }
  /// The site that `at`, in the corner, becomes when reflected along the axes in the bits of
  /// `image`.
  Index reflected(Index at, std::size_t image) const;
  Scratch make_scratch() const;

  /// Writes a block for each group to a column of `sums`, from the nodes from `first` on. The last
  /// of the `count` fills the block.
  void sum_groups(const Nodes& nodes, std::size_t first, std::size_t count, const Columns& sums,
                  const Scratch& scratch) const;
  /// A block of a group's modes, from its `first` on; 0 past its last.
  void modes(std::size_t group, std::size_t first, double* out, const Scratch& scratch) const;

  /// Multiply-adds for a sample, about, without making the sampler.
  static double operations(const Expansion& expansion, std::size_t cells);

 private:
  std::vector<double> tabulate(std::size_t group) const;

  std::shared_ptr<const Expansion> expansion_;
  Index counts_{1, 1, 1}, corner_{1, 1, 1};
  std::vector<TensorMap> maps_;
  /// For each group, its modes at each site; empty where going axis by axis is quicker.
  std::vector<std::vector<double>> tables_;
};

}  // namespace mobiq::pde
