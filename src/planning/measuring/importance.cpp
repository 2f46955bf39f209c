#include "planning/measuring/importance.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "planning/tuning.hpp"

namespace mobiq {
namespace {

/// Consecutive variables that are moved together.
struct Group {
  std::size_t begin = 0, end = 0;
  /// For each watched output, the sum of the squared changes.
  std::vector<long double> changes{};
  /// The largest share that it has of any output's changes.
  double share = 0;

  std::size_t size() const { return end - begin; }
};

/// Groups that grow by `ratio` from the first variable, since expansions put their largest terms
/// first.
std::vector<Group> growing_groups(std::size_t dim, std::size_t ratio) {
  std::vector<Group> groups;
  std::size_t done = 0;
  for (std::size_t next = 1; next < dim; done = next, next *= ratio) groups.push_back({done, next});
  groups.push_back({done, dim});
  return groups;
}

void measure(Pilot& pilot, SamplingScheme scheme, std::size_t bases, std::vector<Group>& groups) {
  scheme.probe.kind = Perturbation::Kind::far_step;
  for (const Group& group : groups) {
    auto& members = scheme.probe.groups.emplace_back(group.size());
    std::iota(members.begin(), members.end(), group.begin);
  }
  const std::size_t per_base = scheme.probe.nodes_per_base();
  for (const auto& values : pilot.values("importance", scheme, bases * per_base)) {
    for (std::size_t g = 0; g < groups.size(); ++g) {
      long double& sum = groups[g].changes.emplace_back();
      for (std::size_t at = 0; at < values.size(); at += per_base) {
        const long double change = static_cast<long double>(values[at + 1 + g]) - values[at];
        sum += change * change;
      }
    }
  }
}

void set_shares(std::vector<Group>& groups) {
  for (Group& group : groups) group.share = 0;
  for (std::size_t k = 0; k < groups[0].changes.size(); ++k) {
    long double total = 0;
    for (const Group& group : groups) total += group.changes[k];
    if (total == 0) continue;
    for (Group& group : groups)
      group.share = std::max(group.share, static_cast<double>(group.changes[k] / total));
  }
}

/// Takes the groups that matter most out of `groups`, and returns at most `most` parts of them.
std::vector<Group> split_leading(std::vector<Group>& groups, std::size_t most) {
  std::stable_sort(groups.begin(), groups.end(),
                   [](const Group& a, const Group& b) { return a.share > b.share; });
  std::vector<Group> parts, kept;
  for (const Group& group : groups) {
    const std::size_t count =
        std::min({group.size(), tuning::importance::parts_per_split, most - parts.size()});
    if (count < 2) kept.push_back(group);
    for (std::size_t k = 0; count >= 2 && k < count; ++k) {
      parts.push_back(
          {group.begin + group.size() * k / count, group.begin + group.size() * (k + 1) / count});
    }
  }
  groups = std::move(kept);
  return parts;
}

}  // namespace

Basis measure_importance(Pilot& pilot) {
  const Problem& problem = pilot.problem();
  const std::size_t dim = problem.dim;
  Basis natural = default_design(problem).basis;
  const std::uint64_t allowed =
      std::max(pilot.budget() / tuning::importance::divisor,
               std::min<std::uint64_t>(pilot.budget() / 2, tuning::importance::modest));
  const std::size_t bases = std::bit_floor(
      std::clamp<std::uint64_t>(allowed / (dim + 1), tuning::importance::least_bases(allowed),
                                tuning::importance::most_bases(dim)));
  std::size_t nodes =
      std::min<std::uint64_t>(allowed / bases, tuning::importance::most_nodes_per_base);

  std::vector<Group> groups;
  if (nodes > dim) {
    for (std::size_t j = 0; j < dim; ++j) groups.push_back({j, j + 1});
  } else {
    // The first groups take two thirds of the nodes, and their parts the rest.
    groups = growing_groups(dim, 2);
    for (std::size_t ratio = 3; groups.size() > std::max<std::size_t>(nodes * 2 / 3, 3); ++ratio)
      groups = growing_groups(dim, ratio);
  }
  // The probes need the inverse CDF.
  if (dim == 1 || !problem.integrable() || groups.size() >= nodes) return natural;

  const SamplingScheme scheme =
      pilot.scheme(trial_plan(problem, standard_design(problem, natural)));
  measure(pilot, scheme, bases, groups);
  set_shares(groups);
  nodes -= groups.size() + 1;
  for (int rounds_left = tuning::importance::splitting_rounds; rounds_left > 0 && nodes > 2;
       --rounds_left) {
    auto parts = split_leading(
        groups, std::min(nodes - 1, std::max<std::size_t>(nodes / rounds_left,
                                                          tuning::importance::parts_per_split + 1) -
                                        1));
    if (parts.empty()) break;
    measure(pilot, scheme, bases, parts);
    nodes -= parts.size() + 1;
    groups.insert(groups.end(), parts.begin(), parts.end());
    set_shares(groups);
  }

  std::vector<double> importance(dim);
  for (const Group& group : groups) {
    std::fill_n(&importance[group.begin], group.size(),
                group.share / static_cast<double>(group.size()));
  }
  return make_basis(std::move(natural.axes), importance);
}

}  // namespace mobiq
