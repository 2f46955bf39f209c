#include "statistics/error_bar/residuals.hpp"

#include <algorithm>
#include <array>

#include "statistics/error_bar/chance.hpp"

namespace mobiq {
namespace {

/// The checks see how the replicates behaved at up to this many halvings of their size.
constexpr int earlier_sizes = 5;
/// The largest jump in the residuals is taken to be this share of their range.
constexpr double jump_per_range = 0.75;

/// One of the nets that make up the start of a sequence.
struct LeadingNet {
  std::size_t first, size;
  /// What the smaller nets after it count for, beside it.
  long double weight_of_rest;
};

/// The smallest comes first. In the model, each net of s points differs from the net of 2s that
/// holds it by an independent amount of variance 1/s². So the mean of a net is known if both halves
/// are, and otherwise is the generalised least-squares fit to the first half and to what is known
/// of the second.
std::vector<LeadingNet> leading_nets(std::size_t points) {
  std::vector<LeadingNet> nets;
  long double variance = 0;
  for (std::size_t size = 1, end = points; end > 0; size *= 2) {
    const long double step = 1 / (static_cast<long double>(size) * size);
    if ((points & size) == 0) {
      variance += step;
      continue;
    }
    end -= size;
    const long double weight = nets.empty() ? 0 : 2 * step / (4 * step + variance);
    variance = nets.empty() ? step : step * variance / (4 * step + variance);
    nets.push_back({end, size, weight});
  }
  return nets;
}

}  // namespace

TermSums sums_of(std::span<const double> values) {
  static const std::vector<double> ones(max_batch, 1);
  // The kernel reads whole vectors, which `values` may have no room for.
  std::array<double, max_batch> batch{};
  TermSums sums;
  for (std::size_t first = 0; first < values.size(); first += max_batch) {
    const std::size_t count = std::min(max_batch, values.size() - first);
    std::copy_n(&values[first], count, batch.begin());
    add_terms({batch.data(), nullptr, ones.data(), count, 0}, sums);
  }
  return sums;
}

long double mean_of_sequence(std::span<const double> values) {
  long double mean = 0;
  for (const auto& [first, size, weight_of_rest] : leading_nets(values.size())) {
    const long double own = sums_of(values.subspan(first, size)).sum.value() / size;
    mean = own + weight_of_rest * (mean - own);
  }
  return mean;
}

std::vector<double> shares_of_sequence(std::size_t points) {
  std::vector<double> shares;
  long double left = 1;
  const std::vector<LeadingNet> nets = leading_nets(points);
  for (auto net = nets.rbegin(); net != nets.rend(); ++net) {
    shares.resize(shares.size() + net->size,
                  static_cast<double>(left * (1 - net->weight_of_rest) / net->size));
    left *= net->weight_of_rest;
  }
  return shares;
}

std::vector<Statistics> history_of_values(const Problem& problem, const Plan& plan,
                                          std::span<const std::vector<double>> columns,
                                          std::size_t size) {
  std::vector<Statistics> history;
  for (int halvings = earlier_sizes; halvings >= 0; --halvings) {
    const std::size_t n = size >> halvings;
    if (n == 0) continue;
    std::vector<Tally> tallies(problem.replicates);
    const TermSums weights = sums_of(std::vector<double>(n, 1));
    for (std::size_t r = 0; r < tallies.size(); ++r) {
      tallies[r].weights = weights;
      for (std::size_t k = 0; k < columns.size(); ++k) {
        const auto values = std::span(columns[k]).subspan(r * size, n);
        tallies[r].outputs.push_back(sums_of(values));
        if (problem.answers != Answers::formula && k < problem.model_outputs())
          tallies[r].digits.push_back(digits_of(values));
      }
    }
    const std::vector<std::uint64_t> nodes(tallies.size(), n);
    history.push_back(statistics_of(problem, plan, n, nodes, tallies));
  }
  allow_for_chance(problem, plan, history);
  return history;
}

OutputStatistics statistics_of_residuals(const Problem& problem, const Plan& plan,
                                         std::span<const double> residuals, std::size_t size,
                                         std::optional<long double> measured) {
  // The checks of the tails look at the largest terms, which a constant would hide.
  const auto centre = static_cast<double>(sums_of(residuals).sum.value() / residuals.size());
  std::vector<double> centred;
  for (const double residual : residuals) centred.push_back(residual - centre);
  const auto [low, high] = std::ranges::minmax(centred);

  Problem of_one_output;
  of_one_output.dim = problem.dim;
  of_one_output.replicates = problem.replicates;
  of_one_output.outputs.resize(1);
  // Residuals have all their digits, however few the model's values have.
  of_one_output.answers = Answers::formula;
  of_one_output.weights = problem.weights;
  Plan unmeasured;
  unmeasured.maps = plan.maps;
  unmeasured.jumps = {jump_per_range * (high - low)};
  std::vector<Statistics> history =
      history_of_values(of_one_output, unmeasured, {&centred, 1}, size);
  history.back().outputs[0].measured_tail = measured;
  if (measured) allow_for_chance(of_one_output, unmeasured, history);
  OutputStatistics statistics = std::move(history.back().outputs[0]);
  for (long double& replicate : statistics.replicates) replicate += centre;
  statistics.mean += centre;
  return statistics;
}

}  // namespace mobiq
