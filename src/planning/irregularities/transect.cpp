#include "planning/irregularities/transect.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "planning/irregularities/steps.hpp"
#include "planning/tuning.hpp"
#include "statistics/replicates.hpp"
#include "surrogates/polynomials.hpp"

namespace mobiq {
namespace {

constexpr std::uint64_t fewest_points = 24, most_points = 1 << 13;
/// A closer look cuts the gaps on both sides of a node into so many each.
constexpr std::uint64_t zoom = 2 * flank_distance, window = 2 * zoom + 1;
constexpr int most_zooms = 3;
/// The nodes that get a closer look, unless there are more outputs.
constexpr std::size_t usual_suspects = 8;
/// A closer look shrinks a kink's step by `zoom`, and a jump's not at all.
constexpr double continuous_shrinkage = 3;
/// A step below this share of the largest term may be rounding.
constexpr double least_step_share = 0x1p-44;

/// A node of the line beside which one output may have a jump or a pole.
struct Suspect {
  std::size_t output = 0;
  std::uint64_t node = 0;
  /// At the last look, and the least at any look.
  double step = 0, least_step = 0;
  bool is_jump = false;
  /// At each closer look.
  std::vector<Flanks> flanks{};
};

/// The size of the model's own terms on the flanks of the node `peak`.
double flank_height(const Sample& sample, std::size_t output, std::size_t peak) {
  double height = 0;
  for (const std::size_t i : {peak - flank_distance, peak + flank_distance})
    height += std::abs(sample.values[output][i]) * sample.weights[i];
  return height;
}

/// Samples the line, picks the nodes beside its largest steps, and follows each through closer
/// looks.
class Transect {
 public:
  Transect(Pilot& pilot, const Plan& plan, std::uint64_t points)
      : pilot_(pilot),
        problem_(pilot.problem()),
        scheme_(pilot.scheme(plan)),
        control_(plan.control_variate, problem_),
        points_(points) {
    scheme_.plan.scramble = false;
    scheme_.plan.control_variate = {};
    scheme_.values_only = true;
    // The tent map closes the line.
    for (CoordinateMap& map : scheme_.plan.maps) map.tent = map.kind == MapKind::inverse_cdf;
    const auto& watched = pilot.watched();
    while (outputs_ < watched.size() && watched[outputs_] == outputs_) ++outputs_;
  }

  /// For as many leading outputs as it can look at.
  void measure(Plan& plan) {
    plan.transect_points = points_;
    choose_suspects();
    for (int round = 0; round < most_zooms && look_closer(); ++round) {
    }
    plan.jumps.assign(outputs_, 0);
    plan.pole_orders.assign(outputs_, 0);
    for (const Suspect& suspect : suspects_) {
      const std::size_t k = suspect.output;
      if (suspect.is_jump) plan.jumps[k] = std::max(plan.jumps[k], suspect.least_step);
      plan.pole_orders[k] = std::max(plan.pole_orders[k], pole_order(suspect.flanks, zoom));
    }
  }

 private:
  /// Samples of the line with `points_` points. Its indices go round twice, so that a range may
  /// pass the start.
  std::vector<Sample> sample(const std::vector<Pilot::Range>& ranges) {
    // Different speeds and directions keep the line off the diagonals, where jumps may cancel.
    const std::array<std::uint64_t, 4> speeds{1, 3, points_ - 1, points_ - 3};
    Lattice line{2 * points_, {}};
    for (std::size_t j = 0; j < problem_.dim; ++j)
      line.generator.push_back(2 * speeds[j % speeds.size()]);
    scheme_.plan.rule = std::move(line);
    return pilot_.samples("jumps", scheme_, ranges);
  }

  void set_means(const Sample& line) {
    const double total = std::accumulate(line.weights.begin(), line.weights.end(), 0.0);
    for (std::size_t k = 0; k < outputs_; ++k) {
      const double sum =
          std::inner_product(line.weights.begin(), line.weights.end(), line.values[k].begin(), 0.0);
      means_.push_back(total > 0 ? sum / total : 0);
    }
  }

  std::vector<double> summed_terms(const Sample& sample, std::size_t output) {
    std::vector<double> terms(padded(sample.size));
    control_.evaluate(output, sample.variables.nodes(sample.size), terms.data());
    terms.resize(sample.size);
    const double centre = scheme_.plan.normalise ? means_[output] : 0;
    for (std::size_t i = 0; i < sample.size; ++i) {
      const double weight = sample.weights[i] * static_cast<double>(sample.size);
      terms[i] = weight > 0 ? (sample.values[output][i] - terms[i] - centre) * weight : 0;
    }
    return terms;
  }

  /// What each node adds to the run's estimate of an output, times the number of nodes.
  std::vector<double> terms(const Sample& sample, std::size_t output) {
    std::vector<double> own = summed_terms(sample, output);
    const DerivedOutput* derived = problem_.derived_output(output);
    if (!derived) return own;
    // The error of a statistic is that of the mean of its linearisation.
    std::vector<MeanOfTerms> inputs;
    for (const std::size_t k : derived->inputs) inputs.push_back({means_[k]});
    const Linearisation tangent = derived->linearise({means_[output]}, inputs);
    for (std::size_t j = 0; j < inputs.size(); ++j) {
      const auto slope = static_cast<double>(tangent.slopes[j]);
      const std::vector<double> input = summed_terms(sample, derived->inputs[j]);
      for (std::size_t i = 0; i < own.size(); ++i) own[i] += slope * input[i];
    }
    return own;
  }

  std::vector<double> steps(const Sample& sample, std::size_t output) {
    std::vector<double> steps = unexplained_steps(terms(sample, output));
    double largest = 0;
    for (std::size_t i = 0; i < sample.size; ++i)
      largest = std::max(largest, std::abs(sample.values[output][i]) * sample.weights[i]);
    const double rounding = least_step_share * largest * static_cast<double>(sample.size);
    std::ranges::replace_if(
        steps, [&](double step) { return !(step > rounding && std::isfinite(step)); }, 0);
    return steps;
  }

  /// Takes each output's largest step, then each one's second largest, and so on.
  void choose_suspects() {
    const Sample line = std::move(sample({{0, points_ + 1}})[0]);
    set_means(line);
    // Two looks at a few nodes tell more than one at many.
    const std::size_t affordable = std::max<std::size_t>(pilot_.left() / (2 * window), 1);
    const std::size_t most = std::min(std::max(usual_suspects, outputs_), affordable);
    std::vector<std::vector<double>> all_terms, remaining;
    for (std::size_t k = 0; k < outputs_; ++k) {
      all_terms.push_back(terms(line, k));
      remaining.push_back(steps(line, k));
    }
    for (std::size_t rank = 0; rank < most; ++rank) {
      for (std::size_t k = 0; k < outputs_; ++k) {
        const auto largest = std::ranges::max_element(remaining[k]);
        if (*largest == 0) continue;
        if (suspects_.size() == most) {
          if (rank == 0) outputs_ = k;
          return;
        }
        const std::size_t node = sharper_end(all_terms[k], largest - remaining[k].begin());
        suspects_.push_back({k, node, *largest, *largest});
        if (node > 0) remaining[k][node - 1] = 0;
        if (node < remaining[k].size()) remaining[k][node] = 0;
      }
    }
  }

  bool look_closer() {
    std::erase_if(suspects_, [](const Suspect& suspect) { return suspect.step == 0; });
    std::map<std::uint64_t, std::size_t> window_of_node;
    std::vector<Pilot::Range> windows;
    for (const Suspect& suspect : suspects_) {
      if (!window_of_node.try_emplace(suspect.node, windows.size()).second) continue;
      const std::uint64_t first = ((suspect.node + points_ - 1) * zoom) % (points_ * zoom);
      windows.push_back({first, first + window});
    }
    if (windows.empty() || windows.size() * window > pilot_.left()) return false;
    points_ *= zoom;
    const std::vector<Sample> samples = sample(windows);
    for (Suspect& suspect : suspects_) {
      const Sample& closer = samples[window_of_node[suspect.node]];
      const std::vector<double> own = terms(closer, suspect.output);
      const std::vector<double> all = steps(closer, suspect.output);
      const auto largest = std::ranges::max_element(all);
      const std::uint64_t first = windows[window_of_node[suspect.node]].begin;
      const std::size_t peak = sharper_end(own, largest - all.begin());
      suspect.node = (first + peak) % points_;
      // Of two nodes that are about as near to a pole, the last look may have taken the farther.
      const std::size_t centre = std::clamp(peak, flank_distance, window - 1 - flank_distance);
      if (std::max(peak, centre) - std::min(peak, centre) <= 1) {
        suspect.flanks.push_back(
            {flank_slope(own, centre), flank_height(closer, suspect.output, centre)});
      } else {
        // The last look was not beside a pole.
        suspect.flanks.clear();
      }
      suspect.is_jump = *largest * continuous_shrinkage > suspect.least_step && has_lone_step(all);
      suspect.step = *largest;
      suspect.least_step = std::min(suspect.least_step, *largest);
    }
    return true;
  }

  Pilot& pilot_;
  const Problem& problem_;
  SamplingScheme scheme_;
  ControlEvaluator control_;
  /// On the line, at the last look.
  std::uint64_t points_;
  /// The leading outputs that it looks at.
  std::size_t outputs_ = 0;
  std::vector<double> means_;
  std::vector<Suspect> suspects_;
};

}  // namespace

std::uint64_t transect_allowance(std::uint64_t budget) {
  constexpr std::uint64_t ample = most_points + usual_suspects * most_zooms * window;
  return std::min(
      std::max(budget / tuning::transect::divisor, std::min(budget / 3, tuning::transect::modest)),
      ample);
}

void survey_transect(Pilot& pilot, Plan& plan) {
  if (pilot.problem().randomised ||
      mobius_coordinates(plan) > tuning::transect::skipped_past_mobius)
    return;
  const std::uint64_t for_zooms = std::min(pilot.left() / 2, usual_suspects * most_zooms * window);
  const std::uint64_t most =
      std::min({pilot.left() - for_zooms, pilot.target_points() + 6,
                2 * std::uint64_t{pilot.sample_size(1, most_points)}, most_points + 6});
  if (most < fewest_points) return;
  // A number of the form 6 k + 1 shares no factor with the speeds, and is no power of two, whose
  // lattice would come in another order.
  const std::uint64_t points = (most - 2) / 6 * 6 + 1;
  Transect(pilot, plan, points).measure(plan);
}

}  // namespace mobiq
