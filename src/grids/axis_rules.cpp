#include "grids/axis_rules.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/columns.hpp"
#include "grids/tuning.hpp"
#include "maps/log_axis.hpp"
#include "maps/node_map.hpp"

namespace mobiq {
namespace {

/// The Möbius map of a weight, on a logarithmic axis if its range has an end.
CoordinateMap mobius_map_of(const Density& density) {
  if (!has_end(density)) {
    return {0, MapKind::mobius, density.location,
            mobius_scale(density, density.scale, tuning::axes::normal_scale)};
  }
  const auto place = [&](double tail, bool upper) {
    return to_log_axis(density, quantile(density, tail, upper));
  };
  // A normal has this share beyond one deviation.
  constexpr double tail = 0.1587;
  const double deviation = (place(tail, true) - place(tail, false)) / 2;
  CoordinateMap map{0, MapKind::log_mobius, place(0.5, false),
                    tuning::axes::normal_scale * deviation};
  map.limits = innermost_nodes(density);
  return map;
}

}  // namespace

AxisRules::AxisRules(Weight weight, std::shared_ptr<Cache> cache)
    : weight_(std::move(weight)), cache_(std::move(cache)) {
  append(has_gauss_rules(density()) ? 0 : 1);
}

unsigned AxisRules::level_of(std::size_t node) const {
  unsigned level = 0;
  while (node >= levels_[level].end_node) ++level;
  return level;
}

bool AxisRules::add_level(bool slow) {
  using namespace tuning::axes;
  const AxisLevel& last = levels_.back();
  const std::size_t size = last.nodes.size();
  const bool gauss_goes_on = is_bounded(density())
                                 ? 2 * size < most_bounded_gauss
                                 : size < most_unbounded_gauss && !(slow && size >= least_judged);
  if (last.mobius_points == 0 && gauss_goes_on) {
    append(0);
    return true;
  }
  std::size_t points = 3;
  while (points <= std::max(last.mobius_points, mobius_per_gauss_node * size / 2)) points *= 3;
  if (points > most_mobius) return false;
  append(points);
  return true;
}

void AxisRules::keep_levels(std::size_t count) {
  levels_.resize(count);
  nodes_.resize(levels_.back().end_node);
}

AxisRules::Rule AxisRules::gauss_level(std::size_t level) const {
  const void* const family = density().family;
  std::vector<Quadrature>& known =
      cache_->gauss_rules[{family ? family : density().law.get(), density().shape}];
  if (known.empty()) known.push_back(gauss_rule(density(), 1));
  while (known.size() <= level) known.push_back(next_gauss_rule(density(), known.back()));
  const Quadrature& standard = known[level];
  Rule rule{{}, standard.weights, std::min(standard.exactness / 2, tuning::axes::most_degree)};
  // The middle node of a symmetric rule is 0 only to rounding, and must be the same on all levels.
  constexpr long double rounding = 1e-14L;
  for (const long double z : standard.nodes) {
    rule.nodes.push_back(static_cast<double>(density().location +
                                             density().scale * (std::abs(z) < rounding ? 0 : z)));
  }
  return rule;
}

AxisRules::Rule AxisRules::mobius_level(std::size_t points) const {
  std::vector<std::uint64_t> cube(padded(points) + batch_padding);
  // Equal fractions give equal integers, so the nodes of a coarser level recur to the bit.
  for (std::size_t i = 0; i < points; ++i)
    cube[i] = static_cast<std::uint64_t>((__uint128_t{2 * i + 1} << 63) / points);
  const Columns out(2, points);
  NodeMap map({mobius_map_of(density())}, {weight_}, tuning::axes::least_weight, padded(points));
  map.begin(points);
  map.map(0, cube.data(), out[0]);
  map.finish(out[1]);
  // A single node stands for the whole weight, even if the weight is 0 there.
  if (points == 1) out[1][0] = 1;
  Rule rule{{out[0], out[0] + points}, {out[1], out[1] + points}, 0, points};
  const long double sum = std::accumulate(rule.weights.begin(), rule.weights.end(), 0.0L);
  for (long double& weight : rule.weights) weight /= sum;
  const auto resolved =
      static_cast<unsigned>((points + 1) / tuning::axes::mobius_points_per_degree);
  rule.degree = std::max(levels_.empty() ? 0 : levels_.back().degree,
                         std::min(resolved, max_degree(density())));
  return rule;
}

void AxisRules::append(std::size_t mobius_points) {
  std::vector<std::size_t> sequence;
  for (const AxisLevel& earlier : levels_) sequence.push_back(earlier.mobius_points);
  sequence.push_back(mobius_points);
  const auto [known, is_new] = cache_->levels.try_emplace({&density(), sequence});
  auto& [level, new_nodes] = known->second;
  if (is_new) {
    level =
        level_for(mobius_points > 0 ? mobius_level(mobius_points) : gauss_level(levels_.size()));
    new_nodes.assign(nodes_.begin() + static_cast<long>(level.first_node), nodes_.end());
  } else {
    nodes_.insert(nodes_.end(), new_nodes.begin(), new_nodes.end());
  }
  levels_.push_back(level);
}

AxisLevel AxisRules::level_for(const Rule& rule) {
  AxisLevel level;
  level.first_node = nodes_.size();
  level.degree = rule.degree;
  level.mobius_points = rule.mobius_points;
  std::map<double, std::size_t> known;
  for (std::size_t i = 0; i < nodes_.size(); ++i) known.emplace(nodes_[i], i);
  // Nodes that round to the same number, as they do at an end of a range, are one node.
  std::map<std::size_t, long double> weights;
  for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
    if (!(std::abs(rule.weights[i]) >= tuning::axes::least_weight)) continue;
    const auto [entry, is_new] = known.emplace(rule.nodes[i], nodes_.size());
    if (is_new) nodes_.push_back(rule.nodes[i]);
    weights[entry->second] += rule.weights[i];
  }
  level.end_node = nodes_.size();
  for (const auto& [node, weight] : weights) {
    level.nodes.push_back(node);
    level.weights.push_back(weight);
  }
  const std::vector<std::size_t> none;
  std::ranges::set_union(level.nodes, levels_.empty() ? none : levels_.back().nodes,
                         std::back_inserter(level.stencil));
  return level;
}

const std::vector<double>& AxisRules::differences(std::size_t level) const {
  const AxisLevel& own = levels_[level];
  if (own.differences->empty()) {
    std::vector<long double> rows((own.degree + 1) * own.stencil.size());
    add_projection(own, 1, own, rows);
    if (level > 0) add_projection(levels_[level - 1], -1, own, rows);
    own.differences->assign(rows.begin(), rows.end());
  }
  return *own.differences;
}

/// Adds `sign` times the projection of level `of` to `rows`, which are on the stencil of `level`.
void AxisRules::add_projection(const AxisLevel& of, long double sign, const AxisLevel& level,
                               std::vector<long double>& rows) const {
  std::vector<std::vector<long double>> polynomials;
  // A Möbius rule does not give a polynomial the mean 0, so a constant would leak into it.
  std::vector<long double> leaks(of.degree + 1);
  OrthonormalPolynomials basis(density(), of.degree);
  for (std::size_t i = 0; i < of.nodes.size(); ++i) {
    const long double x = nodes_[of.nodes[i]];
    polynomials.push_back(basis.at((x - density().location) / density().scale));
    for (unsigned k = 1; k <= of.degree; ++k) leaks[k] += of.weights[i] * polynomials[i][k];
  }
  for (std::size_t i = 0; i < of.nodes.size(); ++i) {
    const auto column =
        std::ranges::lower_bound(level.stencil, of.nodes[i]) - level.stencil.begin();
    for (unsigned k = 0; k <= of.degree; ++k)
      rows[k * level.stencil.size() + column] +=
          sign * of.weights[i] * (polynomials[i][k] - leaks[k]);
  }
}

}  // namespace mobiq
