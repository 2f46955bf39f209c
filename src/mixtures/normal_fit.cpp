#include "mixtures/normal_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "dense/decompositions.hpp"
#include "mixtures/shrinkage.hpp"
#include "simd/linear.hpp"

namespace mobiq {
namespace {

/// The covariance is found among at most so many variables, and at most one for so many points.
constexpr double most_covaried = 128, points_per_covaried = 2;
/// An eigenvalue counts as its own if it is this far outside the band of Marchenko and Pastur.
constexpr double band_margin = 1.1;
/// No deviation is below this, so that a degenerate cloud still has a density.
constexpr double least_deviation = 1e-12;
/// A part of a cloud needs so many effective points.
constexpr double least_part = 3;

struct CloudMoments {
  Vector mean, variances;
};

CloudMoments moments_of(const PointCloud& cloud) {
  const std::size_t dim = cloud.points[0].size();
  const double total = cloud.total_weight();
  CloudMoments moments{Vector(dim), Vector(dim)};
  for (std::size_t i = 0; i < cloud.points.size(); ++i)
    add_scaled(cloud.weights[i] / total, cloud.points[i], moments.mean);
  for (std::size_t i = 0; i < cloud.points.size(); ++i) {
    for (std::size_t j = 0; j < dim; ++j) {
      const double offset = cloud.points[i][j] - moments.mean[j];
      moments.variances[j] += cloud.weights[i] / total * offset * offset;
    }
  }
  return moments;
}

/// The variables whose mean and variance are farthest from those of the standard normal.
std::vector<std::size_t> telling_variables(const CloudMoments& moments, double points) {
  std::vector<std::size_t> order(moments.mean.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t j) {
    const double variance = std::max(moments.variances[j], least_deviation * least_deviation);
    return moments.mean[j] * moments.mean[j] + variance - std::log(variance);
  });
  const double most = std::clamp(points / points_per_covaried, 1.0, most_covaried);
  order.resize(std::min(order.size(), static_cast<std::size_t>(most)));
  return order;
}

/// The eigenvectors have an entry for every variable.
Eigenpairs principal_axes(const PointCloud& cloud, const Vector& mean,
                          const std::vector<std::size_t>& variables) {
  const std::size_t size = cloud.points.size();
  const double total = cloud.total_weight();
  std::vector<Vector> columns(variables.size(), Vector(padded(size)));
  for (std::size_t i = 0; i < size; ++i) {
    const double root = std::sqrt(cloud.weights[i] / total);
    for (std::size_t k = 0; k < variables.size(); ++k)
      columns[k][i] = root * (cloud.points[i][variables[k]] - mean[variables[k]]);
  }
  std::vector<const double*> starts;
  starts.reserve(columns.size());
  for (const Vector& column : columns) starts.push_back(column.data());
  Eigenpairs pairs = symmetric_eigenpairs(inner_products(starts, starts, size), variables.size());
  for (Vector& axis : pairs.vectors) {
    Vector whole(mean.size());
    for (std::size_t k = 0; k < variables.size(); ++k) whole[variables[k]] = axis[k];
    axis = std::move(whole);
  }
  return pairs;
}

/// Gives its own deviation to each axis whose variance noise cannot explain.
void fit_deviations(const PointCloud& cloud, const CloudMoments& moments, const FitOptions& options,
                    NormalComponent& fit) {
  const double points = cloud.effective_size;
  const std::size_t dim = moments.mean.size();
  const std::vector<std::size_t> variables = telling_variables(moments, points);
  Eigenpairs axes = principal_axes(cloud, moments.mean, variables);
  double across = std::accumulate(moments.variances.begin(), moments.variances.end(), 0.0);
  const double ratio = std::min(static_cast<double>(variables.size()) / points, 1.0);
  const double outside = across - std::accumulate(axes.values.begin(), axes.values.end(), 0.0);
  const double typical = 2 * variables.size() <= dim
                             ? outside / static_cast<double>(dim - variables.size())
                             : axes.values[axes.values.size() / 2];
  const double lowest = typical * std::pow(1 - std::sqrt(ratio), 2) / band_margin;
  const double highest = typical * std::pow(1 + std::sqrt(ratio), 2) * band_margin;
  for (std::size_t k = 0; k < axes.values.size() && points >= least_part; ++k) {
    const double variance = axes.values[k];
    if (variance >= lowest && variance <= highest) continue;
    across -= variance;
    // The smallest eigenvalues of a sample are too small by this factor.
    const double bias = variance < lowest ? std::max(1 - ratio, 0.5) : 1;
    fit.directions.push_back(std::move(axes.vectors[k]));
    fit.scales.push_back(std::sqrt(std::max(variance / bias, least_deviation * least_deviation)));
  }
  const auto others = static_cast<double>(dim - fit.scales.size());
  if (others == 0) return;
  const double freedom = std::max(effective_size(cloud.weights) - 1, 0.0);
  if (!(freedom > 0 && across > 0)) return;
  const double log_scale = std::log(across / others * (freedom + 1) / freedom) / 2;
  const double noise = 1 / (2 * others * points);
  const double kept =
      std::max(1 - noise / (log_scale * log_scale), 0.0) * points / (points + options.prior_points);
  fit.scale = std::max(std::exp(kept * log_scale), least_deviation);
}

double floored_log_volume(NormalComponent component, double least_scale) {
  component.scale = std::max(component.scale, least_scale);
  for (double& scale : component.scales) scale = std::max(scale, least_scale);
  return component.log_volume();
}

/// Cuts the cloud across `axis` where that leaves the least variance along it.
std::array<PointCloud, 2> cut_across(const PointCloud& cloud, const Vector& axis) {
  std::vector<std::pair<double, std::size_t>> places;
  const double total = cloud.total_weight();
  double mean = 0;
  for (std::size_t i = 0; i < cloud.points.size(); ++i) {
    places.emplace_back(inner_product(axis, cloud.points[i]), i);
    mean += cloud.weights[i] / total * places.back().first;
  }
  std::ranges::sort(places);
  double share = 0, moment = 0, best = 0;
  std::size_t cut = 0;
  for (std::size_t at = 0; at + 1 < places.size(); ++at) {
    share += cloud.weights[places[at].second] / total;
    moment += cloud.weights[places[at].second] / total * (places[at].first - mean);
    const double between = moment * moment / (share * (1 - share));
    if (!(between > best && share < 1)) continue;
    best = between;
    cut = at + 1;
  }
  std::array<PointCloud, 2> parts;
  for (std::size_t at = 0; at < places.size(); ++at) {
    parts[at < cut ? 0 : 1].points.push_back(cloud.points[places[at].second]);
    parts[at < cut ? 0 : 1].weights.push_back(cloud.weights[places[at].second]);
  }
  const double trust = cloud.effective_size / effective_size(cloud.weights);
  for (PointCloud& part : parts) part.effective_size = trust * effective_size(part.weights);
  return parts;
}

/// The axes along which a cloud may have two parts: its longest, and some that stand out.
std::vector<Vector> axes_to_cut(const PointCloud& cloud, const NormalComponent& fit) {
  const CloudMoments moments = moments_of(cloud);
  std::vector<Vector> axes =
      principal_axes(cloud, moments.mean, telling_variables(moments, cloud.effective_size)).vectors;
  axes.resize(std::min<std::size_t>(axes.size(), 2));
  // The axes of a round cloud are arbitrary, and may run through its parts.
  for (const double sign : {1, -1}) {
    if (axes.size() > 1) add_scaled(sign, axes[1], axes.emplace_back(axes[0]));
  }
  // Two narrow modes may be nearer to each other than the variables that they leave free are wide.
  const auto widest_narrow =
      std::ranges::find_if(fit.scales, [&](double scale) { return scale < fit.scale; });
  if (widest_narrow != fit.scales.end())
    axes.push_back(fit.directions[widest_narrow - fit.scales.begin()]);
  return axes;
}

struct Partition {
  std::vector<PointCloud> parts;
  /// Minus the mean log-likelihood of a normal for each part, plus what their parameters would gain
  /// by chance. It is times the weight of the parts.
  double cost = 0;
};

/// `whole` is the cloud that was first cut.
Partition as_one_part(PointCloud cloud, const PointCloud& whole, const FitOptions& options) {
  // Each further component costs a rule some of its evenness, so a slight gain is not taken.
  constexpr double cost_of_a_part = 0.05;
  const NormalComponent fit = fit_normal(cloud, options);
  const auto dim = static_cast<double>(fit.mean.size()),
             rank = static_cast<double>(fit.scales.size());
  const double share = cloud.total_weight() / whole.total_weight();
  const double parameters = dim + 1 + rank * (dim - (rank - 1) / 2);
  return {{std::move(cloud)},
          share * (floored_log_volume(fit, options.least_scale) - std::log(share)) +
              cost_of_a_part + parameters / 2 / whole.effective_size};
}

/// The best of leaving the one part of `single` whole, or cutting it into at most `most`. Four
/// parts may gain where two do not, so it goes on past so many cuts that gain nothing.
Partition best_partition(Partition single, const PointCloud& whole, const FitOptions& options,
                         std::size_t most, int patience) {
  const PointCloud& cloud = single.parts[0];
  if (most < 2 || cloud.effective_size < 2 * least_part) return single;
  std::optional<std::array<Partition, 2>> best;
  const auto cost_of = [](const std::array<Partition, 2>& halves) {
    return halves[0].cost + halves[1].cost;
  };
  for (const Vector& axis : axes_to_cut(cloud, fit_normal(cloud, options))) {
    auto [lower, upper] = cut_across(cloud, axis);
    if (!(lower.effective_size >= least_part && upper.effective_size >= least_part)) continue;
    std::array halves{as_one_part(std::move(lower), whole, options),
                      as_one_part(std::move(upper), whole, options)};
    if (!best || cost_of(halves) < cost_of(*best)) best = std::move(halves);
  }
  if (!best) return single;
  patience -= cost_of(*best) < single.cost ? 0 : 1;
  if (patience < 0) return single;
  Partition cut = best_partition(std::move((*best)[0]), whole, options, most - 1, patience);
  Partition rest =
      best_partition(std::move((*best)[1]), whole, options, most - cut.parts.size(), patience);
  cut.cost += rest.cost;
  std::ranges::move(rest.parts, std::back_inserter(cut.parts));
  return cut.cost < single.cost ? cut : single;
}

}  // namespace

double PointCloud::total_weight() const {
  return std::accumulate(weights.begin(), weights.end(), 0.0);
}

double effective_size(std::span<const double> weights) {
  long double sum = 0, squares = 0;
  for (const long double weight : weights) {
    sum += weight;
    squares += weight * weight;
  }
  return squares > 0 ? static_cast<double>(sum * sum / squares) : 0;
}

NormalComponent fit_normal(const PointCloud& cloud, const FitOptions& options,
                           const Vector& trend) {
  const CloudMoments moments = moments_of(cloud);
  NormalComponent fit{moments.mean};
  fit_deviations(cloud, moments, options, fit);
  // Along a direction of its own the mean is known as well as that is narrow, so it stays.
  std::vector<Vector> kept = fit.directions;
  const auto remove_kept = [&](Vector vector) {
    for (const Vector& direction : kept)
      add_scaled(-inner_product(direction, vector), direction, vector);
    return vector;
  };
  if (const Vector fresh = trend.empty() ? trend : remove_kept(trend);
      inner_product(fresh, fresh) > 1e-6)
    kept.push_back(unit_vector(fresh));
  const Vector rest = remove_kept(moments.mean);
  add_scaled(-1, rest, fit.mean);
  add_scaled(1, remove_kept(shrunk(rest, fit.scale / std::sqrt(cloud.effective_size))), fit.mean);
  return fit;
}

std::vector<PointCloud> split_cloud(const PointCloud& cloud, const FitOptions& options,
                                    std::size_t most) {
  // Looking ahead triples the fits, which are slow in many variables.
  constexpr std::size_t most_to_look_ahead = 16;
  const int patience = cloud.points[0].size() <= most_to_look_ahead ? 1 : 0;
  return best_partition(as_one_part(cloud, cloud, options), cloud, options, most, patience).parts;
}

NormalComponent widened(NormalComponent component, double most) {
  const auto others = static_cast<double>(component.mean.size() - component.scales.size());
  // The deviations across its directions are widened on their own, since they may be many.
  const auto widen = [&](double scale, double count) {
    return std::max(scale,
                    std::min(scale * std::pow(most, 1 / std::sqrt(std::max(count, 1.0))), 1.0));
  };
  const auto narrow =
      static_cast<double>(std::ranges::count_if(component.scales, [](double s) { return s < 1; }));
  for (double& scale : component.scales) scale = widen(scale, narrow);
  component.scale = widen(component.scale, others + narrow);
  return component;
}

}  // namespace mobiq
