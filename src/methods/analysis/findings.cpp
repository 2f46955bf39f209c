#include "methods/analysis/findings.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/text.hpp"
#include "estimators/posterior.hpp"
#include "methods/analysis/drawing.hpp"
#include "methods/analysis/tuning.hpp"

namespace mobiq {
namespace {

/// The estimate of `offset` less the statistic.
Estimate mirrored(Estimate estimate, long double offset) {
  estimate.value = offset - estimate.value;
  estimate.low = offset - std::exchange(estimate.high, offset - estimate.low);
  for (long double& replicate : estimate.replicates) replicate = offset - replicate;
  return estimate;
}

ChosenPoints points_on_rays(const Problem& problem, const TailRays& rays) {
  const std::size_t count = rays.nodes().size() / problem.dim;
  ChosenPoints points{Columns(problem.dim, count), OutputValues(problem.model_outputs())};
  for (std::size_t i = 0; i < count; ++i) {
    if (std::isnan(rays.values()[0][i])) continue;
    for (std::size_t j = 0; j < problem.dim; ++j)
      points.germs[j][points.size()] = rays.nodes()[i * problem.dim + j];
    for (std::size_t k = 0; k < points.values.size(); ++k)
      points.values[k].push_back(rays.values()[k][i]);
  }
  return points;
}

WeightedPoints points_of(const Problem& problem, const RandomPoints& sample) {
  return leading_points(problem, sample.scheme, sample.size(), sample.values);
}

/// A search's doubt is passed on with its remedy.
void add_doubt_of(const Aim& aim, const Problem& problem, Estimate& estimate) {
  if (const std::string doubt = aim.search().doubt(); !doubt.empty())
    estimate.doubt = concat(doubt, ". Use ", problem.more_work());
}

/// The variance that the plain points have missed may belong to any variable.
void allow_for_unseen(const Problem& problem, const Shortfall& missed, long double variance,
                      std::vector<IndexPair>& pairs) {
  // From this share on, the indices of the rest say little of the whole.
  constexpr long double most_missed_share = 0.25;
  if (!(missed.high > 0 && variance > 0)) return;
  const long double share = 1 / (1 + variance / missed.high);
  for (IndexPair& pair : pairs) {
    for (Estimate* index : {&pair.first_order, &pair.total}) {
      Shortfall{0, -share * index->low, share * (1 - index->high)}.add_to(*index);
      if (!index->doubt.empty() || missed.value < most_missed_share * (variance + missed.value))
        continue;
      index->doubt = concat(
          "is of an output with much of its variance in a tail that the plain points have not "
          "reached. Use ",
          problem.more_work());
    }
  }
}

}  // namespace

Tail tail_of(const QuantileRequest& request) {
  const bool is_upper = request.probability > 0.5;
  return {request.output,
          is_upper ? -1.0 : 1.0,
          {},
          is_upper ? 1 - request.probability : request.probability};
}

Tail tail_of(const Event& event, bool complement) {
  const double sign = event.above == complement ? 1 : -1, level = sign * event.threshold;
  return {event.output, sign,
          event.inclusive != complement ? level : std::nextafter(level, -HUGE_VAL)};
}

Findings::Findings(const Problem& problem, const AnalysisSamples& samples)
    : problem_(problem),
      samples_(samples),
      used_(!samples.kept || !samples.redrawn.empty() ||
                    samples.plain.size() >= samples.kept->random.size()
                ? Plain::own
                : Plain::kept),
      on_rays_(points_on_rays(problem, samples.rays)) {
  if (samples.plain.size() > 0) own_ = points_of(problem, samples.plain);
}

const WeightedPoints& Findings::aimed(const std::string& name) {
  if (!aimed_.contains(name))
    aimed_.emplace(name, points_of(problem_, samples_.aims.at(name).sample()));
  return aimed_.at(name);
}

std::vector<const WeightedPoints*> Findings::samples_beside(Plain which) {
  std::vector<const WeightedPoints*> others;
  if (samples_.kept && own_.size() > 0)
    others.push_back(&points(which == Plain::own ? Plain::kept : Plain::own));
  for (const auto& [name, aim] : samples_.aims) {
    if (name != posterior_key && aim.sample().size() > 0) others.push_back(&aimed(name));
  }
  return others;
}

UnseenPart Findings::unseen_by(Plain which, std::size_t output) {
  const std::vector<const WeightedPoints*> others = samples_beside(which);
  if (others.empty()) return {};
  return unseen_part(problem_, output, points(which), surrogate(which, output), others);
}

const ChosenPoints& Findings::chosen() const {
  return samples_.kept ? samples_.kept->chosen : on_rays_;
}

double Findings::fit_work() const {
  using namespace tuning::analysis;
  return (is_dear(problem_) ? fit_work_if_dear : tuning::analysis::fit_work) /
         static_cast<double>(problem_.model_outputs());
}

const Surrogate& Findings::surrogate(Plain which, std::size_t output) {
  return surrogates_
      .try_emplace({which, output}, problem_, output, std::vector{&points(which)}, chosen(),
                   FitLimits{fit_work()})
      .first->second;
}

VarianceParts Findings::variance_parts(std::size_t output) {
  std::optional<VarianceParts> best(std::in_place, problem_, output, plain(), surrogate(output));
  for (const unsigned degree : {most_rough_degree, 2U, 1U}) {
    if (!best->is_extrapolated()) break;
    if (degree >= surrogate(output).degree()) continue;
    const auto tame =
        tame_surrogates_.try_emplace({output, degree}, problem_, output, std::vector{&plain()},
                                     chosen(), FitLimits{fit_work(), degree});
    const VarianceParts parts(problem_, output, plain(), tame.first->second);
    if (parts.variance().half_width() < best->variance().half_width()) best.emplace(parts);
  }
  return *best;
}

std::string Findings::plain_method(const Estimate& estimate) const {
  return !estimate.method.empty() ? estimate.method
         : used_ == Plain::own    ? "net"
                                  : samples_.kept->rule;
}

double Findings::share_of(const Event& event) const {
  double holding = 0, all = 0;
  for (std::size_t i = 0; i < plain().size(); ++i) {
    all += plain().weights[i];
    holding += event.holds(plain().values[event.output][i]) ? plain().weights[i] : 0;
  }
  return holding / all;
}

double Findings::unexplained(std::size_t output) {
  return VarianceParts(problem_, output, plain(), surrogate(output)).unexplained();
}

bool Findings::residuals_matter() {
  return std::ranges::any_of(problem_.requests.subjects, [&](std::size_t k) {
    const VarianceParts parts = variance_parts(k);
    return !surrogate(k).is_useful() || parts.unexplained() > parts.sampling_error();
  });
}

void Findings::add_variances_and_indices(std::vector<Finding>& findings) {
  const Requests& requests = problem_.requests;
  if (!requests.variances && requests.groups.empty()) return;
  PickFreeze pick_freeze;
  for (const RandomPoints& redrawn : samples_.redrawn)
    pick_freeze.push_back(points_of(problem_, redrawn));
  std::vector<Finding> indices;
  for (const std::size_t k : requests.subjects) {
    const std::string& output = problem_.outputs[k];
    const VarianceParts parts = variance_parts(k);
    const UnseenPart unseen =
        unseen_part(problem_, k, plain(), parts.surrogate(), samples_beside(used_));
    Estimate variance = parts.variance();
    unseen.of_variance.add_to(variance);
    variance.clip(0, HUGE_VALL);
    variance.method = plain_method(variance);
    if (requests.variances)
      findings.push_back({concat("variance(", output, ")"), variances_key, variance});
    std::vector<IndexPair> pairs = parts.indices(pick_freeze);
    if (pairs.size() > 1)
      allow_for_unseen(problem_, unseen.of_shares, parts.variance().value, pairs);
    for (const auto& [kind, index] :
         {std::pair{"sobol(", &IndexPair::first_order}, {"sobol_total(", &IndexPair::total}}) {
      // An index is a share of the variance, so a relative tolerance is relative to all of that.
      for (std::size_t g = 0; g < pairs.size(); ++g)
        indices.push_back({concat(kind, output, ",", requests.groups[g].name, ")"), indices_key,
                           pairs[g].*index, 1});
    }
  }
  findings.insert(findings.end(), indices.begin(), indices.end());
}

/// Many more points from the mixture of `scheme`, or from the weights if that is null. There are
/// none if the real points are nearly as many.
const WeightedPoints* Findings::dense_for(const WeightedPoints& points,
                                          const SamplingScheme* scheme,
                                          std::optional<WeightedPoints>& made) const {
  using namespace tuning::analysis;
  const std::size_t count = std::min(dense_points, std::bit_floor(dense_numbers / problem_.dim));
  if (count < least_dense_gain * points.size()) return nullptr;
  if (!made)
    made = leading_points(
        problem_, mixture_scheme(problem_, scheme ? scheme->mixture : Mixture{}, "dense", 0),
        count);
  return &*made;
}

Estimate Findings::tail_estimate(const std::string& name, const Tail& tail) {
  TailEstimator on_plain(problem_, tail.output, tail.sign, plain());
  const auto aim = samples_.aims.find(name);
  const bool has_sample = aim != samples_.aims.end() && aim->second.sample().size() > 0;
  // What an aim has found in the tail is beyond the plain points' surrogate.
  if (aim == samples_.aims.end() && dense_for(plain(), nullptr, dense_) &&
      surrogate(tail.output).is_useful())
    on_plain.use_surrogate(surrogate(tail.output), *dense_, chosen());
  Estimate estimate = on_plain.estimate(tail);
  estimate.method = plain_method(estimate);
  if (!has_sample) {
    if (aim != samples_.aims.end() && !estimate.doubt.empty())
      add_doubt_of(aim->second, problem_, estimate);
    return estimate;
  }
  const RandomPoints& sample = aim->second.sample();
  const WeightedPoints& points = aimed(name);
  TailEstimator on_aimed(problem_, tail.output, tail.sign, points);
  std::optional<WeightedPoints> dense;
  if (dense_for(points, &sample.scheme, dense)) {
    const Surrogate fitted(problem_, tail.output, {&plain(), &points}, {},
                           {fit_work() / static_cast<double>(samples_.aims.size())});
    if (fitted.is_useful()) on_aimed.use_surrogate(fitted, *dense, {});
  }
  Estimate found = on_aimed.estimate(tail);
  found.method =
      found.method.empty() ? "importance-sampling" : "importance-sampling-with-surrogate";
  add_doubt_of(aim->second, problem_, found);
  // The plain points need no search to be right, so they stand if the two contradict each other.
  if (estimate.doubt.empty() && (found.high < estimate.low || found.low > estimate.high))
    return estimate;
  return better_of(std::move(found), std::move(estimate));
}

void Findings::add_tails(std::vector<Finding>& findings) {
  for (const QuantileRequest& request : problem_.requests.quantiles) {
    const Tail tail = tail_of(request);
    const Estimate level = tail_estimate(request.name, tail);
    findings.push_back({request.name, request.name, tail.sign > 0 ? level : mirrored(level, 0)});
  }
  for (const Event& event : problem_.requests.events) {
    const bool complement = share_of(event) > 0.5;
    const Estimate found = tail_estimate(event.name, tail_of(event, complement));
    findings.push_back({event.name, event.name, complement ? mirrored(found, 1) : found});
  }
}

void Findings::add_posterior(std::vector<Finding>& findings) const {
  if (!problem_.requests.has_posterior()) return;
  const auto aim = samples_.aims.find(posterior_key);
  const bool has_sample = aim != samples_.aims.end() && aim->second.sample().size() > 0;
  std::vector<Estimate> estimates;
  if (has_sample) {
    const RandomPoints& sample = aim->second.sample();
    estimates = posterior_estimates(problem_, points_of(problem_, sample),
                                    leading_log_weights(problem_, sample.scheme, sample.size()));
  } else {
    Vector log_weights = plain().weights;
    for (double& weight : log_weights) weight = std::log(weight);
    estimates = posterior_estimates(problem_, plain(), log_weights);
  }
  for (std::size_t at = 0; at < estimates.size(); ++at) {
    Estimate& estimate = estimates[at];
    estimate.method = has_sample ? "importance-sampling" : plain_method(estimate);
    if (aim != samples_.aims.end()) add_doubt_of(aim->second, problem_, estimate);
    // An error in the logarithm is a relative one in the evidence.
    findings.push_back(
        at == 0 ? Finding{"log_evidence", posterior_key, estimate, 1}
                : Finding{concat("posterior(", problem_.outputs[problem_.requests.subjects[at - 1]],
                                 ")"),
                          posterior_key, estimate});
  }
}

std::vector<Finding> Findings::all() {
  std::vector<Finding> findings;
  add_variances_and_indices(findings);
  add_tails(findings);
  add_posterior(findings);
  return findings;
}

}  // namespace mobiq
