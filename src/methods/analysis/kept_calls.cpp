#include "methods/analysis/kept_calls.hpp"

#include <algorithm>

#include "core/require.hpp"
#include "methods/few_solves/verdict/blocks.hpp"
#include "sampling/node_source.hpp"
#include "sampling/rotation.hpp"

namespace mobiq {
namespace {

struct LogRows {
  std::map<SampleKey, std::vector<double>>::const_iterator first, last;

  auto begin() const { return first; }
  auto end() const { return last; }
};

LogRows rows_of(const SampleLog& log, SampleRole role, const Segment& segment) {
  return {log.rows.lower_bound({role, 0, segment.stream, segment.replicate, segment.begin}),
          log.rows.lower_bound({role, 0, segment.stream, segment.replicate, segment.end})};
}

/// How many leading points of a replicate the log has whole.
std::uint64_t kept_points(const Ledger& ledger, const SampleLog& log, std::uint64_t stream,
                          std::uint64_t replicate) {
  std::uint64_t end = 0;
  for (const Segment& segment : leading_segments(ledger, stream, replicate)) {
    const LogRows rows = rows_of(log, SampleRole::random, segment);
    const auto kept = std::distance(rows.first, rows.last);
    if (static_cast<std::uint64_t>(kept) != ledger.at(segment).tally.model_calls) break;
    end = segment.end;
  }
  return end;
}

/// The germs of a segment's nodes, after any rotation.
Columns germs_of(const Problem& problem, const SamplingScheme& scheme, const Segment& segment) {
  const std::size_t count = segment.end - segment.begin;
  Columns germs(problem.dim, count);
  write_variables(problem, scheme, segment, germs);
  rotate(problem, scheme.plan.reflections, Turn::to_model, germs.values(count),
         Columns(1, count)[0]);
  return germs;
}

WeightedPoints random_points_of(const Problem& problem, const SamplingScheme& scheme,
                                const Segment& last, const SampleLog& log) {
  const std::size_t replicates = last.replicate + 1, size = replicates * last.end;
  WeightedPoints points{Columns(problem.dim, size), Vector(size),
                        OutputValues(problem.model_outputs(), Vector(size)),
                        replicates > 1 ? last.end : block_size(size), replicates == 1};
  for (std::size_t r = 0; r < replicates; ++r) {
    const Segment segment{last.stream, r, 0, last.end};
    const Columns germs = germs_of(problem, scheme, segment);
    for (const auto& [key, row] : rows_of(log, SampleRole::random, segment)) {
      const std::size_t at = r * last.end + key.index;
      points.weights[at] = row[0];
      for (std::size_t j = 0; j < problem.dim; ++j) points.germs[j][at] = germs[j][key.index];
      for (std::size_t k = 0; k < points.values.size(); ++k)
        points.values[k][at] = row[1 + problem.dim + k];
    }
  }
  return points;
}

}  // namespace

KeptCalls kept_calls(const Problem& problem, const std::map<std::uint64_t, SamplingScheme>& schemes,
                     const Ledger& ledger, const SampleLog& log) {
  Segment best;
  for (const auto& [stream, scheme] : schemes) {
    if (scheme.is_chosen()) continue;
    const std::uint64_t replicates = stream == 0 ? extent_of_run(ledger).second : 1;
    std::uint64_t points = UINT64_MAX;
    for (std::uint64_t r = 0; r < replicates; ++r)
      points = std::min(points, kept_points(ledger, log, stream, r));
    if (points * replicates > best.end * (best.replicate + 1))
      best = {stream, replicates - 1, 0, points};
  }
  require(best.end * (best.replicate + 1) >= least_blocks,
          "the run has not kept its samples from the start, so no statistic can be added; start a "
          "new run that asks for it");
  const SamplingScheme& sampled = schemes.at(best.stream);
  std::size_t others = 0;
  for (const auto& [segment, entry] : ledger)
    others += segment.stream == best.stream ? 0 : entry.points();
  KeptCalls kept{random_points_of(problem, sampled, best, log),
                 {Columns(problem.dim, others), OutputValues(problem.model_outputs())},
                 std::holds_alternative<Lattice>(sampled.plan.rule) ? "lattice" : "net"};
  for (const auto& [segment, entry] : ledger) {
    const auto scheme = schemes.find(segment.stream);
    if (segment.stream == best.stream || scheme == schemes.end()) continue;
    const Columns germs = germs_of(problem, scheme->second, segment);
    const SampleRole role = scheme->second.is_chosen() ? SampleRole::chosen : SampleRole::random;
    for (const auto& [key, row] : rows_of(log, role, segment)) {
      const auto values = std::span(row).subspan(1 + problem.dim);
      if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) continue;
      for (std::size_t j = 0; j < problem.dim; ++j)
        kept.chosen.germs[j][kept.chosen.size()] = germs[j][key.index - segment.begin];
      for (std::size_t k = 0; k < values.size(); ++k) kept.chosen.values[k].push_back(values[k]);
    }
  }
  return kept;
}

}  // namespace mobiq
