#include "planning/measuring/directions.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "dense/decompositions.hpp"
#include "planning/tuning.hpp"

namespace mobiq {
namespace {

using Vector = std::vector<double>;
using Rows = std::vector<Vector>;

/// A squared singular value below this share of the largest may be the error of a gradient.
constexpr double negligible_energy = 1e-11;

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Returns the length that `v` had; 0 leaves it alone.
double scale_to_unit(Vector& v) {
  // In long double, since an error in the length of a reflection biases every node alike.
  long double square = 0;
  for (const long double x : v) square += x * x;
  const long double length = std::sqrt(square);
  if (!(length > 0 && length < 1e300L)) return 0;
  for (double& x : v) x = static_cast<double>(x / length);
  return static_cast<double>(length);
}

void reflect(const Vector& mirror, Vector& v) {
  const double along = 2 * dot(mirror, v);
  for (std::size_t j = 0; j < v.size(); ++j) v[j] -= along * mirror[j];
}

/// The sum of squares of the rows in each rotated variable.
Vector energies(Rows rows, const Reflections& reflections) {
  Vector sums(rows[0].size());
  for (Vector& row : rows) {
    for (const Vector& mirror : reflections) reflect(mirror, row);
    for (std::size_t j = 0; j < sums.size(); ++j) sums[j] += row[j] * row[j];
  }
  return sums;
}

double sum_past_largest(Vector values, std::size_t count) {
  std::sort(values.begin(), values.end());
  return std::accumulate(values.begin(), values.end() - static_cast<std::ptrdiff_t>(count), 0.0);
}

/// `first` and `second` are independent measurements, with 0 for the variables that are not normal.
/// `unexplained` is the share of the normal variables' importance that they cannot show.
std::optional<RotatedBasis> rotation_from(const Problem& problem, const Basis& plain,
                                          const Rows& first, const Rows& second,
                                          double unexplained) {
  if (first.empty() || second.empty()) return std::nullopt;
  std::vector<std::size_t> slots;
  double normal_share = 0;
  for (const std::size_t j : plain.order) {
    if (!problem.density(j).is_normal()) continue;
    slots.push_back(j);
    normal_share += plain.importance[j];
  }
  const std::vector<std::size_t> normals = slots;
  slots.resize(std::min({slots.size() / 2, tuning::rotation::most_directions, first.size()}));

  RotatedBasis rotated;
  const Reflections tried = reflections_onto(first, slots);
  const Vector before = energies(second, {}), after = energies(second, tried);
  // The squared error of a gradient keeps a ratio of two rounding errors from deciding.
  constexpr double gradient_noise = 1e-20;
  const double noise = gradient_noise * sum_past_largest(before, 0);
  for (std::size_t count = 1; count <= tried.size(); ++count) {
    rotated.remainder = std::min(rotated.remainder, (sum_past_largest(after, count) + noise) /
                                                        (sum_past_largest(before, count) + noise));
  }

  Rows all = first;
  all.insert(all.end(), second.begin(), second.end());
  Reflections reflections = reflections_onto(all, slots);
  const Vector found = energies(all, reflections);
  const double total = sum_past_largest(found, 0);
  Vector importance = plain.importance;
  for (const std::size_t j : normals)
    importance[j] = unexplained * importance[j] + normal_share * found[j] / total;
  rotated.basis = make_basis(plain.axes, importance, std::move(reflections));
  return rotated;
}

/// Each output weighs the same, and no gradient, such as one across a jump, outweighs the others.
void add_gradients(const Vector& values, const Perturbation& probe, std::size_t dim, Rows& first,
                   Rows& second) {
  const std::size_t count = probe.groups.size();
  Rows gradients;
  Vector lengths;
  for (std::size_t at = 0; at < values.size(); at += probe.nodes_per_base()) {
    Vector gradient(dim);
    for (std::size_t g = 0; g < count; ++g) {
      const double from =
          probe.kind == Perturbation::Kind::central_step ? values[at + 1 + count + g] : values[at];
      gradient[probe.groups[g][0]] = values[at + 1 + g] - from;
    }
    const double length = scale_to_unit(gradient);
    if (length == 0) continue;
    gradients.push_back(std::move(gradient));
    lengths.push_back(length);
  }
  Vector sorted = lengths;
  std::sort(sorted.begin(), sorted.end());
  for (std::size_t k = 0; k < gradients.size(); ++k) {
    const double length = std::min(lengths[k] / sorted[(sorted.size() - 1) * 3 / 4],
                                   tuning::rotation::longest_gradient);
    for (double& x : gradients[k]) x *= length;
    (first.size() <= second.size() ? first : second).push_back(std::move(gradients[k]));
  }
}

/// The covariance of an output with each normal variable, over some of the nodes.
Vector trend(const Problem& problem, const Sample& sample, const Vector& values, std::size_t begin,
             std::size_t end) {
  const double mean = dot(sample.weights, values);
  Vector slopes(problem.dim);
  for (const std::size_t j : normal_variables(problem)) {
    const Density& density = problem.density(j);
    const double* x = sample.variables[j];
    for (std::size_t i = begin; i < end; ++i)
      slopes[j] += sample.weights[i] * (values[i] - mean) * (x[i] - density.location);
    slopes[j] /= density.scale;
  }
  return slopes;
}

}  // namespace

Reflections reflections_onto(const Rows& rows, const std::vector<std::size_t>& slots) {
  const Eigenpairs pairs = right_singular_pairs(rows);
  Reflections reflections;
  for (std::size_t k = 0; k < std::min(slots.size(), rows.size()) &&
                          pairs.values[k] > negligible_energy * pairs.values[0];
       ++k) {
    Vector v = pairs.vectors[k];
    // The decomposition leaves rounding errors in the variables that are not normal.
    for (std::size_t j = 0; j < v.size(); ++j) {
      if (std::ranges::all_of(rows, [&](const Vector& row) { return row[j] == 0; })) v[j] = 0;
    }
    for (const Vector& mirror : reflections) reflect(mirror, v);
    for (std::size_t earlier = 0; earlier < k; ++earlier) v[slots[earlier]] = 0;
    scale_to_unit(v);
    v[slots[k]] += std::copysign(1.0, v[slots[k]]);
    scale_to_unit(v);
    reflections.push_back(std::move(v));
  }
  return reflections;
}

std::vector<std::size_t> normal_variables(const Problem& problem) {
  std::vector<std::size_t> variables;
  for (std::size_t j = 0; j < problem.dim; ++j) {
    if (problem.density(j).is_normal()) variables.push_back(j);
  }
  return variables;
}

std::optional<RotatedBasis> rotation_from_gradients(Pilot& pilot, const Basis& plain) {
  const Problem& problem = pilot.problem();
  SamplingScheme scheme = pilot.scheme(trial_plan(problem, standard_design(problem, plain)));
  for (const std::size_t j : normal_variables(problem)) scheme.probe.groups.push_back({j});
  const std::uint64_t usual = pilot.budget() / tuning::rotation::gradient_divisor;
  scheme.probe.kind = Perturbation::Kind::central_step;
  if (usual / scheme.probe.nodes_per_base() < tuning::rotation::least_gradients)
    scheme.probe.kind = Perturbation::Kind::forward_step;
  const std::size_t per_base = scheme.probe.nodes_per_base();
  const std::size_t most = std::clamp<std::size_t>(
      tuning::rotation::most_rows / pilot.watched().size(), tuning::rotation::least_gradients,
      tuning::rotation::most_gradients(problem.dim));
  const std::size_t bases = std::bit_floor(std::clamp<std::uint64_t>(usual / per_base, 2, most));
  if (bases * per_base > std::min(pilot.left(), pilot.budget() / 2)) return std::nullopt;

  Rows first, second;
  // Where an output is flat in places, as an option's payoff is, the first base nodes may give too
  // few
  // gradients. A second attempt may take a quarter of what is left.
  for (int attempt = 0;
       attempt < 2 && second.empty() && bases * per_base <= pilot.left() / (1 + 3 * attempt);
       ++attempt) {
    if (attempt > 0) scheme.branch = pilot.scheme({}).branch;
    for (const Vector& values : pilot.values("gradients", scheme, bases * per_base)) {
      add_gradients(values, scheme.probe, problem.dim, first, second);
    }
    if (first.empty()) break;
  }
  return rotation_from(problem, plain, first, second, 0);
}

std::optional<RotatedBasis> rotation_from_trend(const Problem& problem, const Basis& plain,
                                                const Sample& sample) {
  Rows first, second;
  for (const Vector& values : sample.values) {
    Vector early = trend(problem, sample, values, 0, sample.size / 2);
    Vector late = trend(problem, sample, values, sample.size / 2, sample.size);
    if (scale_to_unit(early) == 0 || scale_to_unit(late) == 0) continue;
    first.push_back(std::move(early));
    second.push_back(std::move(late));
  }
  return rotation_from(problem, plain, first, second, tuning::rotation::missed_by_trend);
}

}  // namespace mobiq
