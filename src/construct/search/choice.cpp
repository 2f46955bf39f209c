#include "construct/search/choice.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace mobiq::construct {
namespace {

double least_of(std::span<const double> values) {
  // Independent lanes, or each comparison would wait for the last.
  std::array<double, 8> least{};
  least.fill(HUGE_VAL);
  std::size_t i = 0;
  for (; i + least.size() <= values.size(); i += least.size()) {
    for (std::size_t lane = 0; lane < least.size(); ++lane) {
      least[lane] = std::min(least[lane], values[i + lane]);
    }
  }
  for (; i < values.size(); ++i) least[0] = std::min(least[0], values[i]);
  return std::ranges::min(least);
}

// Rounds up to six bits, so that rounding in the FFTs seldom reaches the levels' relative weights.
double rounded_up(double x) {
  int exponent = 0;
  const double fraction = std::frexp(x, &exponent);
  return std::ldexp(std::ceil(fraction * 64), exponent - 6);
}

// The level at which a component must differ from those before it: the first where that costs no
// more than a quarter of the candidates.
std::size_t distinct_level(std::span<const Level> levels, std::size_t used) {
  std::size_t level = 0;
  while (level + 1 < levels.size() && levels[level].increase.size() < 4 * used) ++level;
  return level;
}

void exclude(std::span<double> scores, const std::vector<std::size_t>& used) {
  // With more components than candidates, each is used once before any is used again.
  for (std::size_t j = used.size() - used.size() % scores.size(); j < used.size(); ++j) {
    scores[used[j] % scores.size()] = HUGE_VAL;
  }
}

Choice break_tie(std::span<const double> scores, std::size_t component, double uncertainty) {
  constexpr std::size_t piece = 512;
  std::vector<double> least_in_piece;
  for (std::size_t start = 0; start < scores.size(); start += piece) {
    least_in_piece.push_back(
        least_of(scores.subspan(start, std::min(piece, scores.size() - start))));
  }
  const double best = least_of(least_in_piece);
  const double size = std::max(best, 1.0), limit = best + tie_width * size;
  const double doubt = uncertainty > 0 ? 2 * uncertainty + 0x1p-44 * size : 0;

  std::size_t winner = 0, tied = 0;
  std::uint64_t lowest_rank = 0;
  for (std::size_t start = 0; start < scores.size(); start += piece) {
    if (least_in_piece[start / piece] > limit + doubt) continue;
    for (std::size_t i = start; i < std::min(start + piece, scores.size()); ++i) {
      if (scores[i] > limit + doubt) continue;
      const std::uint64_t rank = tie_rank(component, i);
      if (tied++ > 0 && rank >= lowest_rank) continue;
      winner = i;
      lowest_rank = rank;
    }
  }
  return {winner, tied == 1 || scores[winner] <= limit - doubt};
}

}  // namespace

Choice choose(std::span<const Level> levels, const std::vector<std::size_t>& used,
              std::size_t eligible) {
  const std::size_t distinct = distinct_level(levels, used.size());
  double uncertainty = 0;
  std::span<double> scores;
  for (const Level& level : levels) {
    const double least = least_of(level.increase) + level.common;
    const auto unit_at = [&](double offset) {
      return rounded_up(std::max(least + offset, level.noise));
    };
    const double unit = unit_at(-level.uncertainty), weight = 1 / unit;
    if (unit != unit_at(level.uncertainty)) return {};
    uncertainty += level.uncertainty * weight;

    if (scores.empty()) {
      for (double& increase : level.increase) increase *= weight;
    } else {
      for (std::size_t start = 0; start < level.increase.size(); start += scores.size()) {
        double* const next = level.increase.data() + start;
        for (std::size_t i = 0; i < scores.size(); ++i) next[i] = next[i] * weight + scores[i];
      }
    }
    scores = level.increase;
    if (&level == &levels[distinct]) exclude(scores, used);
  }
  return break_tie(scores.first(eligible), used.size(), uncertainty);
}

}  // namespace mobiq::construct
