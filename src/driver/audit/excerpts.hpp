// Which stored sums of a stream are worth computing again, to see whether they still hold.
#pragma once

#include <optional>

#include "store/run_record.hpp"

namespace mobiq {

/// Some points of a segment, with the sums that a file has for them.
struct Excerpt {
  Segment segment;
  Entry entry;
};

/// The stream's probes, or for want of those, a few of the values that it keeps.
std::vector<Excerpt> short_excerpts(const RunRecord& record, std::uint64_t stream);

/// The smallest segment that shows what `seen` does not: anything at all, as in a file without
/// probes, or an output that hardly varies there, such as a rare event.
std::optional<Excerpt> telling_segment(const Ledger& ledger, std::uint64_t stream,
                                       const std::vector<Excerpt>& seen);

}  // namespace mobiq
