#include "report/plots/track.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "report/drawing/markup.hpp"
#include "report/plots/index_plots.hpp"

namespace mobiq::report {

std::vector<Overlay> overlays_of(std::span<const Run> runs) {
  std::size_t longest = 0;
  for (const Run& run : runs) longest = std::max(longest, run.result.outputs.size());
  std::vector<Overlay> overlays;
  // A model may give several outputs one name, so the key counts them.
  std::map<std::pair<std::string_view, std::size_t>, std::size_t> places;
  std::vector<std::map<std::string_view, std::size_t>> seen(runs.size());
  for (std::size_t k = 0; k < longest; ++k) {
    for (std::size_t r = 0; r < runs.size(); ++r) {
      if (k >= runs[r].result.outputs.size()) continue;
      // Indices have plots of their own.
      if (is_index(runs[r], runs[r].result.outputs[k])) continue;
      const std::string_view name = runs[r].result.outputs[k].name;
      const auto [entry, is_new] = places.try_emplace({name, seen[r][name]++}, overlays.size());
      if (is_new) overlays.emplace_back();
      overlays[entry->second].push_back({&runs[r], k, pen_of(runs[r], r)});
    }
  }
  return overlays;
}

std::string stamp_of(const Overlay& overlay) {
  std::vector<const Run*> runs;
  runs.reserve(overlay.size());
  for (const Track& track : overlay) runs.push_back(track.run);
  return stamp_of(runs);
}

std::string title_of(const Overlay& overlay, std::string_view subject) {
  return concat(escaped(overlay.at(0).latest().name, 18), ": ", subject);
}

std::uint64_t skipped_evaluations(const Overlay& overlay) {
  return overlay.size() == 1 ? overlay[0].result().pilot_evaluations : 0;
}

std::string evaluations_title(const Overlay& overlay) {
  const std::uint64_t skipped = skipped_evaluations(overlay);
  return skipped == 0 ? "evaluations" : concat("evaluations after a pilot of ", skipped);
}

long double half_width(const OutputEstimate& output) {
  if (!output.interval) return std::nanl("");
  const long double estimate = output.estimate;
  return std::max((*output.interval)[1] - estimate, estimate - (*output.interval)[0]);
}

}  // namespace mobiq::report
