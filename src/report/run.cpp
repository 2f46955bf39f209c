#include "report/run.hpp"

#include "core/text.hpp"
#include "report/drawing/markup.hpp"
#include "store/run_file.hpp"

namespace mobiq::report {

Run run_of(std::string file, RunRecord record) {
  return {std::move(file),          record.job_with_identity(), std::move(record.build),
          std::move(record.result), record.named_samples(),     record.analysis.has_value()};
}

Run stored_run(const std::string& file) {
  auto [record, fallback] = load_run(file);
  if (fallback) record.result.warnings.insert(record.result.warnings.begin(), *fallback);
  return run_of(file, std::move(record));
}

std::string stamp_of(const Run& run) {
  switch (run.result.status) {
    case Status::done:
      return "";
    case Status::tolerance_not_met:
      return "TOLERANCE NOT MET";
    case Status::unreliable:
      return "UNRELIABLE";
    case Status::failed:
      return "FAILED";
    case Status::interrupted:
    case Status::running:
      break;
  }
  return "UNFINISHED";
}

std::string stamp_of(const std::vector<const Run*>& runs) {
  std::string stamp = stamp_of(*runs.at(0));
  for (const Run* run : runs) {
    if (stamp_of(*run) != stamp) return "NOT ALL DONE";
  }
  return stamp;
}

std::string verdict_on(const Run& run) {
  const std::string so_far = !run.result.history.empty() ? "Its numbers are provisional."
                             : run.result.plan           ? "It has no estimate yet."
                                               : "It has not got past its pilot: no estimate yet.";
  switch (run.result.status) {
    case Status::done:
      return run.job.contains("rel-tol") || run.job.contains("abs-tol")
                 ? "The tolerance is met."
                 : "The points are used; no tolerance was set.";
    case Status::tolerance_not_met:
      return "The run ended short of its tolerance.";
    case Status::unreliable:
      return "The run's own checks distrust it. Do not use its estimates or its error bars.";
    case Status::failed:
      return "The run stopped with an error. " + so_far;
    case Status::interrupted:
      return "The run was interrupted; <code>mobiq resume</code> goes on. " + so_far;
    case Status::running:
      break;
  }
  return "The run was still going at this checkpoint, and may since have been killed. " + so_far;
}

Pen pen_of(const Run& run, std::size_t index) {
  Pen pen = numbered_pen(index);
  pen.hollow = run.result.status != Status::done;
  return pen;
}

std::string key_of(const Run& run, const Pen& pen) {
  return concat("<svg class='key' viewBox='0 0 26 12' aria-hidden='true'>", sample_at({13, 6}, pen),
                "</svg>", element("bdi", escaped(run.file, 80)));
}

}  // namespace mobiq::report
