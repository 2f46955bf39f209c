// An expansion at the sites of one mesh.
#pragma once

#include <memory>

#include "pde/field/expansion.hpp"

namespace mobiq::pde {

/// Sums the modes of each group at the sites, by a table or axis by axis, whichever is quicker. For
/// a mirrored field it does so only in the *corner*, which has the first half of the sites along
/// each axis. The caller gets the rest from the groups' symmetries.
class FieldSampler {
 public:
  /// Working memory, of which each thread needs its own.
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

  /// Writes each group's sum, for the block of `count` nodes from `first` on, to a column of
  /// `sums`. The last node is repeated to fill the block.
  void sum_groups(const Nodes& nodes, std::size_t first, std::size_t count, const Columns& sums,
                  const Scratch& scratch) const;
  /// Writes a block of a group's modes in the corner, from its `first` on, and 0 past its last.
  void modes(std::size_t group, std::size_t first, double* out, const Scratch& scratch) const;

  /// Estimates the multiply-adds for one sample, without making the sampler.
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
