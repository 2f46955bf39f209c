// Which stored sums of a stream are worth computing again, to see whether they still hold.
#pragma once

#include <optional>

#include "store/records/run_record.hpp"

namespace mobiq {

/// Some points of a segment, with the sums that a file has for them.
struct Excerpt {
  Segment segment;
  Entry entry;
};

/// Returns the stream's probes. If it has none, they are a few of the values that it keeps.
std::vector<Excerpt> short_excerpts(const RunRecord& record, std::uint64_t stream);

/// Returns the smallest segment that adds evidence to `seen`. One is needed if `seen` is empty, as
/// in a file without probes, or if an output hardly varies in it, as a rare event does.
std::optional<Excerpt> telling_segment(const Ledger& ledger, std::uint64_t stream,
                                       const std::vector<Excerpt>& seen);

}  // namespace mobiq
