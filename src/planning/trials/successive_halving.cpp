#include "planning/trials/successive_halving.hpp"

#include <algorithm>
#include <cmath>

#include "planning/trials/missed_mass.hpp"
#include "planning/tuning.hpp"
#include "surrogates/polynomials.hpp"

namespace mobiq {
namespace {

constexpr std::size_t block_count = tuning::trials::blocks;

Sample rotated_sample(const Problem& problem, const Reflections& reflections, const Sample& from) {
  Sample sample{from.size, Columns(problem.dim, from.size), from.weights, from.values};
  for (std::size_t j = 0; j < problem.dim; ++j)
    std::copy_n(from.variables[j], from.size, sample.variables[j]);
  rotate(problem, reflections, Turn::from_model, sample.variables.values(sample.size),
         Columns(1, sample.size)[0]);
  return sample;
}

}  // namespace

SuccessiveHalving::SuccessiveHalving(Pilot& pilot, const std::vector<Sample>& references)
    : pilot_(pilot), references_(references) {}

void SuccessiveHalving::enter(const Design& design, const ControlVariate& control) {
  Plan plan = trial_plan(pilot_.problem(), design);
  plan.control_variate = control;
  if (std::any_of(trials_.begin(), trials_.end(),
                  [&](const Trial& trial) { return trial.scheme.plan == plan; }))
    return;
  trials_.push_back({design, pilot_.scheme(std::move(plan))});
  trials_.back().scheme.also_uncontrolled = !control.terms.empty();
}

void SuccessiveHalving::extend(const std::vector<Trial*>& trials, std::uint64_t points) {
  std::map<std::uint64_t, std::vector<Trial*>> by_points;
  for (Trial* trial : trials) {
    if (trial->points < points) by_points[trial->points].push_back(trial);
  }
  for (const auto& [from, group] : by_points) {
    const std::uint64_t block = points / block_count;
    std::vector<std::uint64_t> edges{from};
    while (edges.back() < points) edges.push_back((edges.back() / block + 1) * block);
    std::vector<SamplingScheme> schemes;
    for (const Trial* trial : group) schemes.push_back(trial->scheme);
    const auto tallies = pilot_.tallies("trials", schemes, edges);
    for (std::size_t t = 0; t < group.size(); ++t) {
      std::vector<Tally> blocks(block_count);
      for (std::size_t k = 0; k < group[t]->blocks.size(); ++k)
        blocks[k * from / points] += group[t]->blocks[k];
      for (std::size_t k = 0; k < tallies[t].size(); ++k) blocks[edges[k] / block] += tallies[t][k];
      group[t]->blocks = std::move(blocks);
      group[t]->points = points;
      if (from == 0) measure_missed_mass(*group[t]);
    }
  }
  score_trials(pilot_, trials_);
}

void SuccessiveHalving::measure_missed_mass(Trial& trial) {
  const Problem& problem = pilot_.problem();
  const Plan& plan = trial.scheme.plan;
  for (std::size_t w = rotated_references_.size();
       !plan.reflections.empty() && w < references_.size(); ++w) {
    rotated_references_.push_back(rotated_sample(problem, plan.reflections, references_[w]));
  }
  const std::size_t outputs = pilot_.watched().size(), sums = trial.blocks[0].outputs.size();
  const auto points = static_cast<double>(pilot_.target_points());
  trial.unseen.fill(std::vector<Trial::Unseen>(sums));
  ControlEvaluator control(plan.control_variate, problem);
  for (const Sample& sample : plan.reflections.empty() ? references_ : rotated_references_) {
    const MissedMass reach(problem, plan, sample);
    for (std::size_t k = 0; k < sums; ++k) {
      std::vector<double> values(sample.size);
      if (k < outputs)
        control.evaluate(pilot_.watched()[k], sample.variables.nodes(sample.size), values.data());
      for (std::size_t i = 0; i < sample.size; ++i)
        values[i] = sample.weights[i] > 0 ? sample.values[k % outputs][i] - values[i] : 0;
      for (const bool normalise : {false, true}) {
        // Dividing by the sum of the weights makes up for a constant that is missed.
        const auto mean = static_cast<double>(
            forecast(trial.blocks, k, true, trial.points, trial.points, {}).estimate);
        for (std::size_t i = 0; normalise && i < sample.size; ++i) values[i] -= mean;
        Trial::Unseen& unseen = trial.unseen[normalise][k];
        reach.add_large_terms(sample.values[k % outputs], values, unseen.by_size);
        const double by_replicate = reach.unseen(values, points);
        unseen.by_replicate = std::max(unseen.by_replicate, by_replicate);
        if (by_replicate > 0)
          unseen.by_run = std::max(
              unseen.by_run,
              reach.unseen(values, tuning::trials::hits_to_be_sure * points * problem.replicates));
      }
    }
  }
}

void SuccessiveHalving::run_round(std::uint64_t points) {
  std::vector<Trial*> all;
  for (Trial& trial : trials_) all.push_back(&trial);
  extend(all, points);
}

std::vector<Trial*> SuccessiveHalving::contenders() {
  std::vector<Trial*> field;
  for (Trial& trial : trials_) field.push_back(&trial);
  std::stable_sort(field.begin(), field.end(),
                   [](const Trial* a, const Trial* b) { return a->score < b->score; });
  const Trial& leader = *field[0];
  const std::uint64_t telling =
      std::min<std::uint64_t>(pilot_.target_points(), tuning::trials::resolving_points);
  // Until the points resolve its weights, a Möbius plan shows nothing of its rate.
  const auto is_unresolved = [&](const Trial* trial) {
    return trial->points < telling && trial->design.recentrings.empty() &&
           may_converge_fast(trial->design);
  };
  const auto may_win = [&](const Trial* trial) {
    return trial->score -
               tuning::trials::deviations_to_go_on * std::hypot(trial->doubt, leader.doubt) <
           leader.score;
  };
  auto end = field.begin() + 1;
  if (leader.doubt > 0) end = std::stable_partition(end, field.end(), is_unresolved);
  end = std::stable_partition(end, field.end(), may_win);
  field.resize(std::min<std::size_t>(end - field.begin(), tuning::trials::most_contenders));
  const bool settled = &leader == &trials_.front() || leader.doubt == 0 || leader.points >= telling;
  if (field.size() == 1 && settled) field.clear();
  return field;
}

void SuccessiveHalving::run_further_rounds(std::uint64_t reserve) {
  for (auto field = contenders(); !field.empty(); field = contenders()) {
    // The contenders with the fewest points get more, the most promising first.
    std::uint64_t points = max_points;
    for (const Trial* trial : field) points = std::min(points, trial->points);
    const std::uint64_t left = pilot_.left() - std::min(reserve, pilot_.left());
    if (points >= 2 * pilot_.target_points() || points > left) return;
    std::erase_if(field, [&](const Trial* trial) { return trial->points > points; });
    field.resize(std::min<std::uint64_t>(field.size(), left / points));
    extend(field, 2 * points);
  }
}

std::vector<const Trial*> SuccessiveHalving::ranking() const {
  std::vector<const Trial*> ranked;
  for (const Trial& trial : trials_) ranked.push_back(&trial);
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const Trial* a, const Trial* b) { return a->score < b->score; });
  return ranked;
}

}  // namespace mobiq
