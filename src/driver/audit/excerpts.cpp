#include "driver/audit/excerpts.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "driver/audit/probes.hpp"

namespace mobiq {
namespace {

/// A check that is cut short starts again, so it must stay small beside a job's time limit.
constexpr std::uint64_t most_telling_points = 1024;

auto entries_of(const Ledger& ledger, std::uint64_t stream) {
  constexpr auto last = std::numeric_limits<std::uint64_t>::max();
  return std::pair(ledger.lower_bound({stream}), ledger.upper_bound({stream, last, last, last}));
}

void add_kept_values(const Segment& segment, const Tally& tally, std::vector<Excerpt>& excerpts) {
  if (tally.values.empty()) return;
  const std::size_t width = tally.values.size() / tally.model_calls;
  for (std::size_t at = 0; at < tally.values.size() && excerpts.size() < probed_points;
       at += width) {
    Tally one;
    one.model_calls = 1;
    one.values.assign(&tally.values[at], &tally.values[at] + width);
    const auto index = static_cast<std::uint64_t>(one.values[0]);
    excerpts.push_back({segment, {{{index, index + 1}}, std::move(one)}});
  }
}

/// An output with two values may be an indicator, which most changes leave alone at most nodes.
bool hardly_varies(const std::vector<Excerpt>& seen, std::size_t output) {
  std::set<double> values;
  for (const Excerpt& excerpt : seen) {
    const Tally& tally = excerpt.entry.tally;
    if (output >= tally.outputs.size()) return false;
    if (tally.model_calls > 0)
      values.insert({tally.outputs[output].low, tally.outputs[output].high});
  }
  return values.size() <= 2;
}

}  // namespace

std::vector<Excerpt> short_excerpts(const RunRecord& record, std::uint64_t stream) {
  std::vector<Excerpt> excerpts;
  for (const StoredProbe& probe : record.probes) {
    if (probe.segment.stream == stream)
      excerpts.push_back({probe.segment, {{{probe.begin, probe.end}}, probe.tally}});
  }
  if (!excerpts.empty()) return excerpts;
  for (auto [at, end] = entries_of(record.ledger, stream); at != end; ++at)
    add_kept_values(at->first, at->second.tally, excerpts);
  return excerpts;
}

std::optional<Excerpt> telling_segment(const Ledger& ledger, std::uint64_t stream,
                                       const std::vector<Excerpt>& seen) {
  const auto [first, end] = entries_of(ledger, stream);
  if (first == end) return std::nullopt;
  std::vector<std::size_t> unseen;
  for (std::size_t k = 0; k < first->second.tally.outputs.size(); ++k) {
    if (hardly_varies(seen, k)) unseen.push_back(k);
  }
  const auto tells = [&](const Entry& entry) {
    return entry.points() <= most_telling_points && std::ranges::any_of(unseen, [&](std::size_t k) {
             return entry.tally.outputs.at(k).low < entry.tally.outputs.at(k).high;
           });
  };
  const auto rank = [&](const Entry& entry) {
    return std::tuple(!tells(entry), entry.tally.model_calls == 0, entry.points());
  };
  const auto& [segment, entry] = *std::min_element(
      first, end, [&](const auto& a, const auto& b) { return rank(a.second) < rank(b.second); });
  if (!seen.empty() && !tells(entry)) return std::nullopt;
  Excerpt excerpt{segment, entry};
  // A later segment may hold the fields of those before it too; see `fold_fields`.
  if (segment.begin > 0) excerpt.entry.tally.fields.clear();
  excerpt.entry.tally = with_folded_fields(std::move(excerpt.entry.tally));
  return excerpt;
}

}  // namespace mobiq
