// A run as a report shows it, and the words for how far it can be trusted.
#pragma once

#include "mobiq/core/settings.hpp"
#include "mobiq/estimation/result.hpp"
#include "mobiq/estimation/samples.hpp"
#include "report/drawing/pen.hpp"
#include "store/records/run_record.hpp"

namespace mobiq::report {

/// What a report needs from one run's file.
struct Run {
  std::string file;
  Settings job, build;
  Result result;
  Samples samples{};
  /// Whether it has statistics that an analysis has found.
  bool is_analysed = false;
};

Run run_of(std::string file, RunRecord record);
/// Reads the file. If only an earlier checkpoint is whole, the first warning says so.
Run stored_run(const std::string& file);

/// So many outputs get plots.
inline constexpr std::size_t most_outputs = 12;

/// The word that marks every plot and number of a run that is not done; otherwise empty.
std::string stamp_of(const Run& run);
/// The same for what shows several runs together.
std::string stamp_of(const std::vector<const Run*>& runs);
/// What its status means for the reader, as a sentence.
std::string verdict_on(const Run& run);

/// The pen of the run at `index` on a page. Its markers are hollow unless the run is done.
Pen pen_of(const Run& run, std::size_t index);
/// Its file's name after a sample of its pen.
std::string key_of(const Run& run, const Pen& pen);

}  // namespace mobiq::report
