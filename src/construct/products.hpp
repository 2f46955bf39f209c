#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "construct/double_double.hpp"
#include "construct/weights.hpp"

namespace mobiq::construct {

/// What the next component's kernel is multiplied by at each point: `constant + varying[k]`, in an
/// arbitrary unit. Kept apart, a tiny varying part is not lost in rounding. It is largest in size
/// at the origin, point 0.
template <class Real>
struct Multiplier {
  double constant;
  std::span<const Real> varying;
};

/// The state of a component-by-component search. At each point it holds the sum, over the sets u of
/// the coordinates chosen so far, of the weight of u times the product of their kernels. The mean
/// of that over a rule's points is the search criterion.
template <class Real>
class Products {
 public:
  /// `weights` must outlive this.
  Products(const Weights& weights, std::size_t size);

  /// The number of arrays of `size` values that it holds.
  static std::size_t arrays(const Weights& weights) { return weights.order.size() + 1; }

  /// The multiplier of the next coordinate. It is valid until this object next changes.
  Multiplier<Real> multiplier();

  /// Takes the next coordinate's kernel at the points from `start` on. Call it for every point,
  /// then call `next_coordinate`.
  void include(std::size_t start, std::span<const Real> kernel);
  void next_coordinate();

  /// The total over the points, divided by 2^`exponent()`.
  DoubleDouble total() const;
  int exponent() const { return exponent_; }

 private:
  const Weights& weights_;
  std::size_t coordinate_ = 0;
  // With product weights, the whole sum. It and the empty set's 1 are scaled against overflow.
  std::vector<Real> sum_;
  double one_ = 1;
  double growth_ = 1;  // bounds the scaled sum
  int exponent_ = 0;
  // Otherwise the sum for each order from 1, without Γ; `sum_` is then room for the multiplier.
  std::vector<std::vector<Real>> by_order_;
};

}  // namespace mobiq::construct
