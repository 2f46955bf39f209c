#pragma once

#include <span>

#include "report/run.hpp"

namespace mobiq::report {

/// One output of one run.
struct Track {
  const Run* run = nullptr;
  std::size_t output = 0;
  Pen pen;

  const Result& result() const { return run->result; }
  const OutputEstimate& latest() const { return result().outputs[output]; }
  const OutputEstimate& at(const Snapshot& step) const { return step.outputs[output]; }
};

/// The outputs of one name, which are plotted together.
using Overlay = std::vector<Track>;

/// Groups the runs' outputs by name. Every run's first output comes first, then its second, and so
/// on.
std::vector<Overlay> overlays_of(std::span<const Run> runs);

std::string stamp_of(const Overlay& overlay);
/// The name of the output, then `subject`.
std::string title_of(const Overlay& overlay, std::string_view subject);
/// The evaluations that an axis leaves out. A lone run's pilot would only crowd its steps together,
/// but runs are compared by their whole cost.
std::uint64_t skipped_evaluations(const Overlay& overlay);
std::string evaluations_title(const Overlay& overlay);
/// The distance to the farther end of the output's interval; NaN if there is none.
long double half_width(const OutputEstimate& output);

}  // namespace mobiq::report
