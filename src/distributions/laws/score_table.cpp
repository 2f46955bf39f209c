#include "distributions/laws/score_table.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "distributions/laws/special_functions.hpp"

namespace mobiq {
namespace {

/// A cell may be off by this share of x, plus as much as this share of the score would move it.
constexpr long double cell_tolerance = 6e-16L;
/// Where the law's own formulas are noisy, halving further gains nothing.
constexpr int deepest_cell = 10;

long double score_at(const Law& law, double x) {
  const long double below = law.beyond(x, false), above = law.beyond(x, true);
  if (std::min(below, above) <= normal_tail(ScoreTable::reach))
    return below < above ? -ScoreTable::reach : ScoreTable::reach;
  return below < above ? -normal_score_above(below) : normal_score_above(above);
}

long double chebyshev_angle(long double node, std::size_t nodes) {
  return std::numbers::pi_v<long double> * (node + 0.5L) / static_cast<long double>(nodes);
}

}  // namespace

double ScoreTable::Cell::at(double score) const {
  const double t = (score - middle) * per_half_width;
  // Clenshaw's recurrence.
  double next = 0, after = 0;
  for (std::size_t k = cell_nodes - 1; k > 0; --k)
    after = std::exchange(next, 2 * t * next + (coefficients[k] - after));
  const double p = t * next + (coefficients[0] - after);
  return anchor + (distance == 0 ? p : distance * std::exp(p));
}

ScoreTable::ScoreTable(const Law& law) {
  const auto [least, most] = innermost_nodes(law.low.x, law.high.x);
  const Knot lowest{-reach, least}, highest{reach, most};
  const Knot median = knot_between(law, 0, lowest, highest);
  least_ = least;
  most_ = most;
  median_ = static_cast<double>(median.x);
  // Beyond the scores of the innermost nodes, x is those nodes.
  std::vector<Knot> knots{
      knot_between(law, static_cast<double>(score_at(law, least)), lowest, highest),
      knot_between(law, static_cast<double>(score_at(law, most)), lowest, highest)};
  const auto add_inner = [&](const Knot& knot) {
    if (knot.score > knots[0].score && knot.score < knots[1].score &&
        std::ranges::count(knots, knot.score, &Knot::score) == 0)
      knots.push_back(knot);
  };
  if (law.kink) add_inner({static_cast<double>(score_at(law, *law.kink)), *law.kink});
  // Nearly all nodes fall between these, where narrower cells keep more digits.
  for (const double score : {-6.0, -2.0, 0.0, 2.0, 6.0})
    add_inner(knot_between(law, score, lowest, highest));
  std::ranges::sort(knots, {}, &Knot::score);
  for (std::size_t k = 1; k < knots.size(); ++k) cover(law, knots[k - 1], knots[k], 0);
  edges_.push_back(knots.back().score);
}

ScoreTable::Knot ScoreTable::knot_between(const Law& law, double score, const Knot& from,
                                          const Knot& to) {
  const auto outward = [](long double x, double toward) {
    return std::nextafter(static_cast<double>(x), toward);
  };
  const auto [least, most] = innermost_nodes(law.low.x, law.high.x);
  return {score, invert_tail(law, normal_tail(std::abs(score)), score > 0, outward(from.x, least),
                             outward(to.x, most))};
}

ScoreTable::Cell ScoreTable::interpolate(const std::vector<Knot>& nodes, const Knot& from,
                                         const Knot& to, std::optional<double> anchor) {
  Cell cell{(from.score + to.score) / 2, 2 / (to.score - from.score)};
  const long double inner = nodes[cell_nodes / 2].x;
  cell.anchor = anchor.value_or(static_cast<double>(inner));
  if (anchor) cell.distance = static_cast<double>(inner - *anchor);
  std::array<long double, cell_nodes> values{};
  for (std::size_t i = 0; i < cell_nodes; ++i) {
    const long double offset = nodes[i].x - cell.anchor;
    values[i] = anchor ? std::log(offset / cell.distance) : offset;
  }
  for (std::size_t k = 0; k < cell_nodes; ++k) {
    long double sum = 0;
    for (std::size_t i = 0; i < cell_nodes; ++i)
      sum += values[i] * std::cos(static_cast<long double>(k) * chebyshev_angle(i, cell_nodes));
    cell.coefficients[k] = static_cast<double>((k == 0 ? 1 : 2) * sum / cell_nodes);
  }
  return cell;
}

void ScoreTable::cover(const Law& law, const Knot& from, const Knot& to, int depth) {
  const auto knot_at = [&](long double node) {
    const long double t = std::cos(chebyshev_angle(node, cell_nodes));
    return knot_between(
        law, static_cast<double>((from.score + to.score) / 2 + t * (to.score - from.score) / 2),
        from, to);
  };
  std::vector<Knot> nodes;
  for (std::size_t i = 0; i < cell_nodes; ++i) nodes.push_back(knot_at(i));
  const Knot middle = knot_at((cell_nodes - 1) / 2.0L);
  const std::array checks{knot_at(0.5L), middle, knot_at(cell_nodes - 1.5L), from, to};
  // The misfit is in units of the tolerance.
  const auto misfit = [&](const Cell& cell) {
    long double worst = 0;
    for (const auto& [score, x] : checks) {
      const long double slope =
          std::exp(-score * score / 2.0L - law.log_density(x)) / std::sqrt(2 * std::numbers::pi);
      const long double allowed = cell_tolerance * (std::abs(x) + (1 + std::abs(score)) * slope);
      const long double miss = std::abs(cell.at(score) - x) / allowed;
      worst = std::isnan(miss) ? HUGE_VALL : std::max(worst, miss);
    }
    return worst;
  };
  Cell best = interpolate(nodes, from, to, std::nullopt);
  for (const double anchor : {law.low.x, law.high.x, median_}) {
    if (misfit(best) <= 1 || !std::isfinite(anchor)) continue;
    const Cell cell = interpolate(nodes, from, to, anchor);
    if (misfit(cell) < misfit(best)) best = cell;
  }
  if (misfit(best) > 1 && depth < deepest_cell) {
    cover(law, from, middle, depth + 1);
    cover(law, middle, to, depth + 1);
    return;
  }
  edges_.push_back(from.score);
  cells_.push_back(best);
}

void ScoreTable::look_up(const double* scores, std::size_t count, double* x) const {
  for (std::size_t i = 0; i < count; ++i) {
    const double score = std::clamp(scores[i], edges_.front(), edges_.back());
    const auto after = std::upper_bound(edges_.begin() + 1, edges_.end() - 1, score);
    x[i] = std::clamp(cells_[after - edges_.begin() - 1].at(score), least_, most_);
  }
}

}  // namespace mobiq
