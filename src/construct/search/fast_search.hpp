#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "construct/products.hpp"
#include "construct/search/choice.hpp"
#include "construct/search/correlation.hpp"
#include "construct/search/orbits.hpp"

namespace mobiq::construct {

/// Picks one component after another from all candidates, in n log n time each.
///
/// The choice is defined by exact correlations. Rough ones, several times cheaper, are tried first
/// and believed only if no error within their bound could change it.
template <class Real>
class FastSearch {
 public:
  /// `kernel` is in the order of `orbits`, and its mean over n points is n^-`decay`. The rules of
  /// `min_points` points or more count.
  FastSearch(Orbits orbits, std::vector<Real> kernel, unsigned decay, std::uint64_t min_points);

  /// The most memory that it takes.
  static double bytes(const Orbits& orbits, unsigned decay);

  /// Picks the next component, and gives its place in the last orbit.
  std::size_t pick(const Multiplier<Real>& multiplier);

  /// Calls `visit(start, kernel values)` on runs of points that cover the last component picked.
  template <class Visit>
  void visit_kernel(const Visit& visit) const {
    for (const Orbit& orbit : orbits_) {
      const auto values = std::span(kernel_).subspan(orbit.start, orbit.length);
      const std::size_t turn = used_.back() % orbit.length;
      visit(orbit.start, values.subspan(turn));
      visit(orbit.end() - turn, values.first(turn));
    }
  }

 private:
  std::vector<Level> rough_levels(const Multiplier<Real>& multiplier);
  std::vector<Level> exact_levels(const Multiplier<Real>& multiplier);
  /// The part of the increase that is the same for every candidate.
  double common_increase(const Orbit& orbit, const Multiplier<Real>& multiplier) const;

  Orbits orbits_;
  std::vector<Real> kernel_;
  unsigned decay_;
  std::uint64_t min_points_;
  std::vector<Correlation<Real>> correlations_;
  std::vector<DoubleDouble> exact_sums_;
  std::vector<double> exact_increases_;
  std::vector<std::size_t> used_;
};

}  // namespace mobiq::construct
