#include "driver/audit/discrepancy.hpp"

#include <algorithm>
#include <cmath>

namespace mobiq {
namespace {

/// Raises `worst` to the relative difference. NaN marks a failure of the model, which is no value.
void widen(double& worst, long double before, long double now, long double least_size) {
  if (before == now || std::isnan(before) || std::isnan(now)) return;
  const long double size = std::max({std::abs(before), std::abs(now), least_size});
  worst =
      std::max(worst, std::isinf(size) ? 1 : static_cast<double>(std::abs(before - now) / size));
}

/// The outputs that a tally keeps, by index.
std::map<double, std::span<const double>> kept_rows(const Tally& tally) {
  std::map<double, std::span<const double>> rows;
  if (tally.values.empty()) return rows;
  const std::size_t width = tally.values.size() / tally.model_calls;
  for (std::size_t at = 0; at < tally.values.size(); at += width)
    rows[tally.values[at]] = std::span(tally.values).subspan(at + 1, width - 1);
  return rows;
}

void compare_kept_values(const Tally& before, const Tally& now, const std::vector<double>& sizes,
                         Discrepancy& found) {
  const auto rows = kept_rows(now);
  for (const auto& [index, row] : kept_rows(before)) {
    const auto same = rows.find(index);
    if (same == rows.end()) continue;
    for (std::size_t k = 0; k < std::min(row.size(), same->second.size()); ++k)
      widen(found.values.at(k), row[k], same->second[k], sizes[k]);
  }
}

void compare_sums(const Tally& before, const Tally& now, const std::vector<double>& sizes,
                  long double all_weight, Discrepancy& found) {
  if (before.outputs.empty()) return;
  widen(found.weights, before.weights.sum.value(), now.weights.sum.value(), all_weight);
  widen(found.weights, before.weights.largest, now.weights.largest, all_weight);
  for (std::size_t k = 0; k < std::min(before.outputs.size(), now.outputs.size()); ++k) {
    const TermSums &was = before.outputs[k], &is = now.outputs[k];
    const long double size = sizes[k] * all_weight;
    widen(found.sums[k], was.sum.value(), is.sum.value(), size);
    widen(found.values[k], was.magnitude.value(), is.magnitude.value(), size);
    // A good rule gives a smooth function the same sum under any shift, but not the same extremes.
    widen(found.values[k], was.largest, is.largest, size);
    widen(found.values[k], was.low, is.low, sizes[k]);
    widen(found.values[k], was.high, is.high, sizes[k]);
  }
  // The sums of squares, at odd places, tell nothing more.
  for (std::size_t k = 0; k < std::min(before.fields.size(), now.fields.size()); k += 2) {
    widen(found.values.back(), before.fields[k].value(), now.fields[k].value(),
          sizes.back() * all_weight);
  }
}

/// The median, since a pilot also keeps values at extreme nodes.
double usual_kept_size(std::span<const Tally> tallies, std::size_t output) {
  std::vector<double> sizes;
  for (const Tally& tally : tallies) {
    for (const auto& [index, row] : kept_rows(tally)) {
      if (output < row.size() && std::isfinite(row[output])) sizes.push_back(std::abs(row[output]));
    }
  }
  std::ranges::sort(sizes);
  return sizes.empty() ? 0 : sizes[sizes.size() / 2];
}

Tally total_of(std::span<const Tally> tallies) {
  Tally total;
  for (const Tally& tally : tallies) total += tally;
  return total;
}

}  // namespace

std::vector<double> usual_sizes(std::span<const Tally> tallies) {
  const Tally total = total_of(tallies);
  std::vector<double> sizes(total.outputs.size() + 1);
  const long double weight = total.weights.sum.value();
  if (weight <= 0) {
    for (std::size_t k = 0; k < total.outputs.size(); ++k) sizes[k] = usual_kept_size(tallies, k);
    return sizes;
  }
  for (std::size_t k = 0; k < total.outputs.size(); ++k)
    sizes[k] = static_cast<double>(total.outputs[k].magnitude.value() / weight);
  for (std::size_t k = 0; k < total.fields.size(); k += 2) {
    sizes.back() =
        std::max(sizes.back(), static_cast<double>(std::abs(total.fields[k].value()) / weight));
  }
  return sizes;
}

Discrepancy discrepancy_between(std::span<const Tally> before, std::span<const Tally> now,
                                std::vector<double> least_sizes) {
  std::vector<double> sizes = usual_sizes(now);
  least_sizes.resize(sizes.size());
  for (std::size_t k = 0; k < sizes.size(); ++k) sizes[k] = std::max(sizes[k], least_sizes[k]);
  const long double all_weight = total_of(now).weights.sum.value();
  Discrepancy found{0, std::vector<double>(sizes.size()), std::vector<double>(sizes.size())};
  for (std::size_t t = 0; t < before.size(); ++t) {
    compare_kept_values(before[t], now[t], sizes, found);
    compare_sums(before[t], now[t], sizes, all_weight, found);
  }
  return found;
}

double node_discrepancy(std::span<const double> before, std::span<const double> now) {
  if (before.size() != now.size()) return 1;
  double size = 0, worst = 0;
  for (const double x : now) size = std::isfinite(x) ? std::max(size, std::abs(x)) : size;
  for (std::size_t j = 0; j < now.size(); ++j) widen(worst, before[j], now[j], size);
  return worst;
}

}  // namespace mobiq
