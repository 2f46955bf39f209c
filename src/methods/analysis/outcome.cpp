#include "methods/analysis/outcome.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "methods/few_solves/verdict/verdict.hpp"
#include "statistics/error_bar/chance.hpp"

namespace mobiq {
namespace {

OutputEstimate output_of(const Finding& finding) {
  const Estimate& estimate = finding.estimate;
  OutputEstimate output{finding.name, static_cast<double>(estimate.value), {}, {}, {}};
  if (std::isfinite(estimate.half_width())) {
    output.std_error = static_cast<double>(estimate.std_error);
    output.interval = {static_cast<double>(estimate.low), static_cast<double>(estimate.high)};
  }
  for (const long double replicate : estimate.replicates)
    output.replicates.push_back(static_cast<double>(replicate));
  output.method = estimate.method;
  return output;
}

double width_of(const OutputEstimate& output) {
  return output.interval ? (*output.interval)[1] - (*output.interval)[0] : HUGE_VAL;
}

/// The mean distance of the values from `centre`.
long double mean_distance(const WeightedPoints* kept, const Vector& values, double centre) {
  long double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i)
    sum += (kept ? kept->weights[i] : 1) * std::abs(values[i] - centre);
  return sum / values.size();
}

}  // namespace

Outcome::Outcome(const Problem& problem, const AnalysisSamples& samples, const Result* earlier)
    : problem_(problem), samples_(samples), earlier_(earlier) {
  Findings findings(problem, samples);
  findings_ = findings.all();
  if (earlier) means_ = earlier->outputs;
  if (samples.kept) allow_for_unseen(findings, Findings::Plain::kept, means_);
  if (samples.plain.size() > 0) judge_own_means(findings);
  if (samples.failures > 0) {
    remarks_.push_back(concat("the model failed, or was not finite, at ", samples.failures,
                              " of the nodes that were aimed at a tail or a posterior. The "
                              "intervals allow for either outcome there"));
  }
  for (Finding& finding : findings_) {
    // A count of plain points bounds a probability, even if it gives no digit of it.
    const bool is_event =
        std::ranges::count(problem.requests.events, finding.name, &Event::name) > 0;
    if (is_event && finding.estimate.method == "net" &&
        finding.estimate.half_width() <= problem.abs_tol)
      finding.estimate.doubt.clear();
  }
  const WeightedPoints* kept = samples.kept ? &samples.kept->random : nullptr;
  for (std::size_t k = 0; k < means_.size(); ++k) {
    const OutputEstimate& mean = means_[k];
    const auto replaces = [&](const Event& event) {
      return event.replaces_output && event.output == k;
    };
    // A posterior's run is not about the prior's means.
    if (!mean.interval || problem.requests.has_posterior() ||
        std::ranges::any_of(problem.requests.events, replaces))
      continue;
    Finding& finding = mean_findings_.emplace_back(
        Finding{mean.name, means_key, {mean.estimate, (*mean.interval)[0], (*mean.interval)[1]}});
    // Nor must a mean of 0, which no relative tolerance can meet, hold up what was asked for.
    if (std::abs(mean.estimate) < width_of(mean) && k < problem.model_outputs()) {
      const long double mass = total_mass(problem);
      finding.size = mass * mean_distance(kept, kept ? kept->values[k] : samples.plain.values[k],
                                          static_cast<double>(mean.estimate / mass));
    }
  }
}

/// The earlier run may have had a grid that knew more than its random points. So its estimates
/// stay, and its intervals yield only to a surprise.
void Outcome::allow_for_unseen(Findings& findings, Findings::Plain which,
                               std::vector<OutputEstimate>& means) const {
  const bool is_earlier = which == Findings::Plain::kept;
  if (is_earlier && problem_.smooth) return;
  const long double mass = total_mass(problem_);
  for (std::size_t k = 0; k < std::min(problem_.model_outputs(), means.size()); ++k) {
    const UnseenPart unseen = findings.unseen_by(which, k);
    if (is_earlier && !unseen.is_surprise) continue;
    const auto add = [&](const Shortfall& part, long double factor, OutputEstimate& output) {
      if (!output.interval) return;
      const auto [low, high] = *output.interval;
      Estimate estimate{output.estimate,
                        low,
                        high,
                        output.std_error.value_or(0),
                        {output.replicates.begin(), output.replicates.end()},
                        output.method};
      Shortfall{is_earlier ? 0 : factor * part.value, factor * part.low, factor * part.high}.add_to(
          estimate);
      output = output_of({output.name, means_key, estimate});
    };
    add(unseen.of_mean, mass, means[k]);
    const auto variance = std::ranges::find(means, concat("variance(", problem_.outputs[k], ")"),
                                            &OutputEstimate::name);
    if (variance != means.end()) add(unseen.of_variance, 1, *variance);
  }
}

/// A mean in doubt loses its interval. Quantiles, probabilities and posteriors hold without it, but
/// a variance and its indices do not.
void Outcome::judge_own_means(Findings& findings) {
  const Verdict verdict(problem_, samples_.plain, {}, samples_.rays, nullptr);
  Result own;
  verdict.intervals().record(verdict.totals(), samples_.plain.size(), verdict.diagnosis(), own);
  remarks_ = verdict.diagnosis().remarks;
  const Requests& requests = problem_.requests;
  for (const std::size_t k : verdict.diagnosis().doubted) {
    own.outputs[k].interval.reset();
    own.outputs[k].std_error.reset();
    if (earlier_) continue;
    const std::string& name = problem_.outputs[k];
    remarks_.push_back(
        concat("the ", requests.has_posterior() ? "prior's " : "", "mean of ", in_quotes(name),
               " has no interval, since it rests on a few points and may not exist"));
    for (Finding& finding : findings_) {
      const bool is_its_own = finding.name == concat("variance(", name, ")") ||
                              (finding.key == indices_key &&
                               finding.name.find(concat("(", name, ",")) != std::string::npos);
      if (is_its_own && finding.estimate.doubt.empty())
        finding.estimate.doubt =
            concat("is of an output whose variance may be infinite. Use ", problem_.more_work(),
                   ", or take the logarithm of the output");
    }
  }
  if (const auto k = requests.log_likelihood;
      k && std::ranges::count(samples_.plain.values[*k], impossible) > 0)
    own.outputs[*k] = {problem_.outputs[*k], NAN, {}, {}, {}};
  allow_for_unseen(findings, Findings::Plain::own, own.outputs);
  means_.resize(own.outputs.size());
  for (std::size_t k = 0; k < means_.size(); ++k) {
    if (earlier_ && width_of(own.outputs[k]) >= width_of(means_[k])) continue;
    means_[k] = own.outputs[k];
    has_own_means_ = true;
  }
}

bool Outcome::meets_tolerance(const Finding& finding) const {
  const long double size = finding.size.value_or(std::abs(finding.estimate.value));
  return !problem_.has_tolerance() ||
         finding.estimate.half_width() <=
             std::max<long double>(problem_.abs_tol, problem_.rel_tol * size);
}

std::vector<std::string> Outcome::unfinished(bool doubted) const {
  std::vector<std::string> keys;
  for (const auto* list : {&mean_findings_, &findings_}) {
    for (const Finding& finding : *list) {
      const bool is_open = finding.estimate.doubt.empty() ? !meets_tolerance(finding) : doubted;
      if (is_open && std::ranges::count(keys, finding.key) == 0) keys.push_back(finding.key);
    }
  }
  return keys;
}

std::vector<std::string> Outcome::summary() const {
  std::vector<std::string> lines = earlier_ ? earlier_->plan_summary : problem_.model_notes;
  if (samples_.kept) {
    lines.push_back(concat("statistics: from the run's ", samples_.kept->random.size(),
                           " random points",
                           samples_.kept->chosen.size() > 0
                               ? concat(" and ", samples_.kept->chosen.size(), " other calls")
                               : ""));
  }
  if (samples_.plain.size() > 0)
    lines.push_back(
        concat("plain points: ", samples_.plain.size(), " of one scrambled Sobol' sequence"));
  if (!samples_.redrawn.empty())
    lines.push_back(concat("pick-freeze: ", samples_.redrawn.size(), " × ",
                           samples_.redrawn[0].size(), " points"));
  for (const auto& [name, aim] : samples_.aims) {
    lines.push_back(
        concat("importance sampling for ", name, ": ", aim.searched(), " calls to search",
               aim.sample().size() > 0
                   ? concat(", then ", aim.sample().size(), " from ", aim.search().finding())
                   : ", in vain"));
  }
  const std::size_t plain =
      std::max(samples_.plain.size(), samples_.kept ? samples_.kept->random.size() : 0);
  lines.push_back(
      concat("intervals of statistics: from the scatter of blocks of points, and from a "
             "surrogate's residuals "
             "where one is used. They assume that the plain points have missed nothing large, "
             "which they may have on a set of probability up to ",
             rounded_text(static_cast<double>(rule_of_three / plain), 2),
             samples_.aims.empty() ? "" : ", and that the searches have missed no region or mode"));
  return lines;
}

void Outcome::record(Result& result) const {
  result.outputs = means_;
  result.warnings.clear();
  if (earlier_ && !(has_own_means_ && earlier_->status == Status::tolerance_not_met))
    result.warnings = earlier_->warnings;
  std::vector<std::string> told;
  for (const Finding& finding : findings_) {
    const auto event = std::ranges::find(problem_.requests.events, finding.name, &Event::name);
    const bool replaces = event != problem_.requests.events.end() && event->replaces_output;
    (replaces ? result.outputs[event->output] : result.outputs.emplace_back()) = output_of(finding);
    // The indices of one output, and the means under one posterior, share their doubts.
    const std::string& doubt = finding.estimate.doubt;
    constexpr std::size_t most_told = 5;
    if (doubt.empty() || std::ranges::count(told, doubt) > 0 || told.size() == most_told) continue;
    told.push_back(doubt);
    const auto others =
        std::ranges::count(findings_, doubt,
                           [](const Finding& other) { return other.estimate.doubt; }) -
        1;
    result.warnings.push_back(concat(in_quotes(finding.name),
                                     others > 0 ? concat(", like ", others, " more,") : "", " ",
                                     doubt));
  }
  result.warnings.insert(result.warnings.end(), remarks_.begin(), remarks_.end());
  result.plan_summary = summary();
  if (!earlier_) {
    result.points = block_size(samples_.plain.size());
    result.weight_sum = 1;
    result.plan = samples_.plain.scheme.plan;
  }
  // The steps of the ordinary run have no estimates of the statistics, and the last gives way to
  // this.
  if (earlier_ && samples_.plain.size() == 0) result.history.pop_back();
  for (Snapshot& step : result.history) {
    for (std::size_t k = step.outputs.size(); k < result.outputs.size(); ++k)
      step.outputs.push_back({result.outputs[k].name, NAN, {}, {}, {}});
  }
  result.history.push_back(static_cast<const Snapshot&>(result));
}

void Outcome::conclude(bool could_call, Result& result) const {
  const bool is_doubted = (earlier_ && earlier_->status == Status::unreliable) ||
                          std::ranges::any_of(findings_, [](const Finding& finding) {
                            return !finding.estimate.doubt.empty();
                          });
  result.status = is_doubted ? Status::unreliable : Status::done;
  for (const auto* list : {&findings_, &mean_findings_}) {
    const auto missed = std::ranges::find_if(
        *list, [&](const Finding& finding) { return !meets_tolerance(finding); });
    if (missed == list->end() || result.status != Status::done) continue;
    result.status = Status::tolerance_not_met;
    const Estimate& estimate = missed->estimate;
    const bool may_be_zero =
        problem_.abs_tol == 0 && !missed->size && estimate.low <= 0 && estimate.high >= 0;
    result.warnings.push_back(concat(
        in_quotes(missed->name), " is known to ±",
        rounded_text(static_cast<double>(estimate.half_width()), 2), ", short of the tolerance: ",
        missed->key == means_key && problem_.rel_tol == 0
            ? concat("--abs-tol holds for the means too. Add a --rel-tol, or use ",
                     problem_.more_work())
        : may_be_zero ? "it may be zero, which no relative tolerance can meet. Give --abs-tol"
        : !could_call && problem_.analysis_calls > result.evaluations
            ? "it is from the kept samples alone. Resume once more to call the model"
        : problem_.budget == 0 && problem_.chooses_method
            ? "that takes more calls than fit in memory. Loosen the tolerance"
            : concat("the calls are used up. Run or resume with ", problem_.more_work())));
  }
}

}  // namespace mobiq
