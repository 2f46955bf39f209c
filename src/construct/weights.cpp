#include "construct/weights.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq::construct {
namespace {

// These leave the search's products and scalings room below the largest double.
constexpr double largest_weight = 1e30;
constexpr double largest_sum = 1e180;
// A formula such as l! outgrows any limit, so after this many orders the list ends where it does.
constexpr std::size_t fewest_orders = 32;

std::vector<double> factorials() {
  std::vector<double> values{1};
  while (true) {
    const double next = values.back() * static_cast<double>(values.size() + 1);
    if (next > largest_sum) return values;
    values.push_back(next);
  }
}

// Drops the orders that are too slight to count, since each costs an array over the points. No
// kernel exceeds its value 1 at the origin, so an order's share there bounds it everywhere.
void drop_slight_orders(Weights& weights) {
  std::vector<double> sums(weights.order.size() + 1);
  sums[0] = 1;
  for (const auto& steps : weights.steps) {
    for (std::size_t l = sums.size() - 1; l > 0; --l) {
      for (std::size_t v = 1; v <= std::min(l, steps.size()); ++v) {
        sums[l] += steps[v - 1] * sums[l - v];
      }
    }
  }
  double largest = 0;
  for (std::size_t l = 1; l < sums.size(); ++l) {
    const double share = sums[l] * weights.order[l - 1];
    if (!(std::max(sums[l], share) <= largest_sum)) {
      throw InputError(concat("the weights of order ", l, " add up to more than ", largest_sum,
                              "; give smaller weights or fewer order weights"));
    }
    sums[l] = share;
    if (l > 1) largest = std::max(largest, share);
  }
  while (weights.order.size() > 1 && sums[weights.order.size()] <= largest * 0x1p-120) {
    weights.order.pop_back();
  }
}

}  // namespace

void check_weights(const CoordinateWeights& weights, std::size_t dim) {
  if (weights.product.size() < dim) {
    throw InputError(concat("there are ", weights.product.size(), " weights for ", dim,
                            " dimensions; give one for each coordinate"));
  }
  for (std::size_t j = 0; j < dim; ++j) {
    if (weights.product[j] >= 0 && weights.product[j] <= largest_weight) continue;
    throw InputError(concat("weight ", j + 1, " is ", weights.product[j],
                            "; give a number from 0 to ", largest_weight));
  }
  for (std::size_t l = 0; l < weights.order.size(); ++l) {
    if (weights.order[l] >= 0) continue;
    throw InputError(
        concat("order weight ", l + 1, " is ", weights.order[l], "; give a number, 0 or more"));
  }
}

Weights scaled_weights(const CoordinateWeights& given, std::size_t dim, unsigned smoothness,
                       double scale) {
  Weights weights{.steps = {}, .order = given.order};
  if (given.spod && given.order.empty()) weights.order = factorials();
  const std::size_t step_count = given.spod ? smoothness : 1;
  for (std::size_t j = 0; j < dim; ++j) {
    auto& steps = weights.steps.emplace_back();
    double power = scale;
    while (steps.size() < step_count) steps.push_back(power *= given.product[j]);
    if (given.spod) steps.back() *= 2;
  }
  if (weights.order.empty()) return weights;

  const auto too_large =
      std::ranges::find_if(weights.order, [](double x) { return x > largest_sum; });
  const auto usable = static_cast<std::size_t>(too_large - weights.order.begin());
  if (usable < std::min<std::size_t>(weights.order.size(), fewest_orders)) {
    throw InputError(concat("order weight ", usable + 1, " is ", *too_large,
                            "; give a number up to ", largest_sum));
  }
  weights.order.resize(std::min(usable, dim * step_count));
  drop_slight_orders(weights);
  return weights;
}

CoordinateWeights with_floor(CoordinateWeights weights, std::size_t dim) {
  weights.product.resize(dim);
  const double floor = 1e-6 * std::clamp(std::ranges::max(weights.product), 1e-60, 1.0);
  for (double& weight : weights.product) weight = std::max(weight, floor);
  return weights;
}

}  // namespace mobiq::construct
