#include "driver/audit/audit.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "driver/audit/probes.hpp"

namespace mobiq {
namespace {

// These bound relative differences.
/// mobiq's kernels give the same bits anywhere, but their tables come from the system's libm.
constexpr double own_rounding = 1e-12;
/// Another BLAS or order of summation changes last bits, which a solver's condition magnifies.
constexpr double solver_rounding = 1e-10;
/// With --same-model: single precision, or the last of five printed digits.
constexpr double vouched_rounding = 1e-4;
/// A model's noise is measured on a few values, so it may be underrated by this factor.
constexpr double noise_margin = 20;

double worst_of(const std::vector<double>& differences) { return std::ranges::max(differences); }

bool is_rounding(const Discrepancy& found) {
  return std::max({found.weights, worst_of(found.values), worst_of(found.sums)}) <= own_rounding;
}

std::vector<Tally> stored_tallies(std::span<const Excerpt> excerpts) {
  std::vector<Tally> tallies;
  for (const Excerpt& excerpt : excerpts) tallies.push_back(excerpt.entry.tally);
  return tallies;
}

}  // namespace

Audit::Audit(const Problem& problem, RunRecord& record, std::string path, bool may_call,
             Compute compute)
    : problem_(problem),
      record_(record),
      path_(std::move(path)),
      may_call_(may_call),
      compute_(std::move(compute)),
      origin_(origin_of_model(record)) {
  for (const auto& [segment, entry] : record.ledger) doubted_streams_.insert(segment.stream);
}

void Audit::check(const TaskSet& task_set) {
  for (const auto& [scheme, segment] : task_set.tasks) {
    if (doubted_streams_.erase(segment.stream) > 0)
      check_stream(task_set.schemes[scheme], segment.stream);
  }
}

void Audit::check_stream(const SamplingScheme& scheme, std::uint64_t stream) {
  check_nodes(scheme, stream);
  if (!may_call_) return;
  std::vector<Excerpt> excerpts = short_excerpts(record_, stream);
  std::vector<StoredProbe> new_probes;
  // A pilot has many streams of one model, so after the first, one probe of each will do.
  if (checked_levels_.contains(scheme.level) && !excerpts.empty()) {
    const auto one = std::span(excerpts).first(1);
    if (is_rounding(compare(scheme, stored_tallies(one), recompute(scheme, one, new_probes))))
      return;
  }
  if (auto more = telling_segment(record_.ledger, stream, excerpts))
    excerpts.push_back(std::move(*more));
  const std::vector<Tally> now = recompute(scheme, excerpts, new_probes);
  const Discrepancy found = compare(scheme, stored_tallies(excerpts), now);
  if (found.weights > own_rounding) throw OtherArithmetic{"the weights of its nodes differ"};
  if (!is_rounding(found)) {
    const double difference = std::max(worst_of(found.values), worst_of(found.sums));
    const bool is_built_in = origin_ == ModelOrigin::built_in;
    if (is_built_in && difference > problem_.solver_error)
      throw OtherArithmetic{"the same points now give other values"};
    // The control variate is mobiq's, whoever's the model is.
    if (worst_of(found.values) == 0) throw OtherArithmetic{"the same values now give other sums"};
    if (is_built_in) {
      drift_ = std::max(drift_, difference);
    } else {
      judge_own_model(scheme, excerpts, now, found);
    }
  }
  checked_levels_.insert(scheme.level);
  record_.probes.insert(record_.probes.end(), new_probes.begin(), new_probes.end());
}

void Audit::check_nodes(const SamplingScheme& scheme, std::uint64_t stream) const {
  NodeSource source(problem_, scheme);
  for (const StoredProbe& probe : record_.probes) {
    if (probe.segment.stream != stream) continue;
    if (node_discrepancy(probe.node, folded_node(source, probe.segment, probe.begin)) >
        own_rounding)
      throw OtherArithmetic{"its nodes differ"};
  }
}

std::vector<Tally> Audit::recompute(const SamplingScheme& scheme, std::span<const Excerpt> excerpts,
                                    std::vector<StoredProbe>& new_probes) const {
  TaskSet task_set{"checking the stored sums", {scheme}, {}};
  std::vector<Piece> pieces;
  const double cost = node_cost(problem_, scheme.level) / node_cost(problem_);
  for (const auto& [segment, entry] : excerpts) {
    for (const auto& [begin, end] : entry.done)
      pieces.push_back({task_set.tasks.size(), begin, end, cost});
    task_set.tasks.push_back({0, segment});
  }
  const bool has_probes = std::ranges::any_of(record_.probes, [&](const StoredProbe& probe) {
    return probe.segment.stream == excerpts[0].segment.stream;
  });
  const ProbePicker picker =
      has_probes ? ProbePicker() : ProbePicker(problem_, task_set, {}, pieces);
  std::vector<Tally> tallies(excerpts.size());
  new_probes.clear();
  compute_(task_set, pieces, [&](const Piece& piece, const Tally& tally) {
    picker.notice(piece, tally, new_probes);
    tallies[piece.task] += with_folded_fields(tally);
  });
  return tallies;
}

Discrepancy Audit::compare(const SamplingScheme& scheme, std::span<const Tally> before,
                           std::span<const Tally> now) const {
  if (scheme.level == 0) return discrepancy_between(before, now, {});
  return discrepancy_between(before, now, usual_sizes(stored_tallies(short_excerpts(record_, 0))));
}

void Audit::judge_own_model(const SamplingScheme& scheme, const std::vector<Excerpt>& excerpts,
                            const std::vector<Tally>& now, const Discrepancy& found) {
  // A model that differs as much from itself is noisy, and the replicates' scatter shows that.
  std::vector<StoredProbe> unused;
  const Discrepancy noise = compare(scheme, now, recompute(scheme, excerpts, unused));
  const double allowed =
      std::max(problem_.solver_error,
               origin_ == ModelOrigin::vouched_for ? vouched_rounding : solver_rounding);
  for (std::size_t k = 0; k < found.values.size(); ++k) {
    const double difference = std::max(found.values[k], found.sums[k]);
    if (difference <= noise_margin * std::max(noise.values[k], noise.sums[k])) continue;
    if (difference > allowed) refuse(scheme, k, difference);
    if (difference > own_rounding) drift_ = std::max(drift_, difference);
  }
}

void Audit::refuse(const SamplingScheme& scheme, std::size_t column, double difference) const {
  const auto& watched = scheme.watched;
  if (!watched.empty()) column = watched[column % watched.size()];
  const std::string what = column < problem_.outputs.size()
                               ? concat("output ", in_quotes(problem_.outputs[column]))
                               : "a field";
  const std::string where =
      problem_.multilevel ? concat(" on ", problem_.levels[scheme.level].name) : "";
  const bool may_vouch = origin_ == ModelOrigin::external && difference <= vouched_rounding;
  throw InputError(concat(
      "the model has changed since ", in_quotes(path_), " was written: at the same nodes, ", what,
      where, " differs by a relative ", rounded_text(difference),
      ". Restore the model to go on, or start a new run with another --output or with --overwrite",
      may_vouch ? ". If that is only its rounding, add --same-model" : ""));
}

std::optional<std::string> Audit::caveat(const Result& result) const {
  const bool matters = std::ranges::any_of(result.outputs, [&](const OutputEstimate& output) {
    return output.std_error && drift_ * std::abs(output.estimate) > *output.std_error;
  });
  if (!matters) return std::nullopt;
  return concat("the model's values differ by a relative ", rounded_text(drift_), " from those in ",
                in_quotes(path_),
                ", which is more than the error shown; trust no more digits than that, or start a "
                "new run");
}

}  // namespace mobiq
