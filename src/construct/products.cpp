#include "construct/products.hpp"

#include <algorithm>

namespace mobiq::construct {

template <class Real>
Products<Real>::Products(const Weights& weights, std::size_t size) : weights_(weights), sum_(size) {
  if (!weights.order.empty()) by_order_.emplace_back(size);
}

template <class Real>
Multiplier<Real> Products<Real>::multiplier() {
  if (by_order_.empty()) return {one_, sum_};
  const auto& steps = weights_.steps[coordinate_];
  const auto factor_of_order = [&](std::size_t l) {
    double factor = 0;
    for (std::size_t v = 0; v < steps.size() && l + v < weights_.order.size(); ++v) {
      factor += steps[v] / steps[0] * weights_.order[l + v];
    }
    return factor;
  };
  std::ranges::fill(sum_, Real());
  for (std::size_t l = 1; l <= by_order_.size(); ++l) {
    const double factor = factor_of_order(l);
    const Real* const part = by_order_[l - 1].data();
    for (std::size_t k = 0; k < sum_.size(); ++k) {
      sum_[k] = sum_[k] + part[k] * factor;
    }
  }
  return {factor_of_order(0), sum_};
}

template <class Real>
void Products<Real>::include(std::size_t start, std::span<const Real> kernel) {
  const auto& steps = weights_.steps[coordinate_];
  if (by_order_.empty()) {
    const double weight = steps[0], one = one_;
    Real* const sum = sum_.data() + start;
    for (std::size_t k = 0; k < kernel.size(); ++k) {
      sum[k] = sum[k] + kernel[k] * weight * (sum[k] + one);
    }
    return;
  }
  const std::size_t orders = std::min(weights_.order.size(), (coordinate_ + 1) * steps.size());
  while (by_order_.size() < orders) by_order_.emplace_back(sum_.size());
  // From the top, so that lower orders still hold their old values.
  for (std::size_t l = orders; l > 0; --l) {
    Real* const sum = by_order_[l - 1].data() + start;
    for (std::size_t v = 1; v <= std::min(l, steps.size()); ++v) {
      const double weight = steps[v - 1];
      if (v == l) {
        for (std::size_t k = 0; k < kernel.size(); ++k) sum[k] = sum[k] + kernel[k] * weight;
        continue;
      }
      const Real* const lower = by_order_[l - v - 1].data() + start;
      for (std::size_t k = 0; k < kernel.size(); ++k) {
        sum[k] = sum[k] + kernel[k] * weight * lower[k];
      }
    }
  }
}

template <class Real>
void Products<Real>::next_coordinate() {
  if (by_order_.empty()) {
    growth_ *= 1 + weights_.steps[coordinate_][0];
    if (growth_ > 0x1p200) {
      for (Real& sum : sum_) sum = scaled(sum, 0x1p-200);
      growth_ *= 0x1p-200;
      one_ *= 0x1p-200;
      exponent_ += 200;
    }
  }
  ++coordinate_;
}

template <class Real>
DoubleDouble Products<Real>::total() const {
  // The sum is taken pairwise, since the total is far smaller than a running sum would get.
  const auto add_up = [](const std::vector<Real>& values) {
    std::vector<DoubleDouble> sums(values.begin(), values.end());
    for (std::size_t size = sums.size(); size > 1; size -= size / 2) {
      for (std::size_t k = 0; k < size / 2; ++k) sums[k] = sums[k] + sums[size - 1 - k];
    }
    return sums[0];
  };
  if (by_order_.empty()) return add_up(sum_);
  DoubleDouble total;
  for (std::size_t l = 0; l < by_order_.size(); ++l) {
    total = total + add_up(by_order_[l]) * weights_.order[l];
  }
  return total;
}

template class Products<double>;
template class Products<DoubleDouble>;

}  // namespace mobiq::construct
