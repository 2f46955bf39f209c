#include "driver/run_job.hpp"

#include <cmath>

#include "core/digest.hpp"
#include "core/require.hpp"
#include "driver/run_controller.hpp"
#include "driver/run_options.hpp"
#include "driver/workers/task_worker.hpp"
#include "store/json.hpp"

namespace mobiq {
namespace {

/// Each worker's sums reach rank 0 this many times between checkpoints, so a checkpoint misses
/// little.
constexpr double reports_per_checkpoint = 4;

/// Dear calls are reported one by one, so that a kill repeats none, unless that would flood rank 0.
double longest_slice(const Team& team, const Problem& problem, const Options& options) {
  constexpr double shortest = 2e-3, seconds_per_report = 2e-4;
  const double usual = options.checkpoint_every / reports_per_checkpoint;
  if (!problem.chooses_method || options.output.empty() || !is_dear(problem)) return usual;
  return std::min(usual, std::max(shortest, seconds_per_report * team.size() * options.threads));
}

/// Idle ranks answer at once. A caller that goes on with its communicator waits longer than one
/// that is about to exit, and neither takes over a third of the time that is left.
double farewell_patience(const Options& options, const Stopwatch& clock) {
  constexpr double least = 0.5, before_exit = 3;
  const double usual =
      options.stop_grace ? std::min(options.rank_timeout, before_exit) : options.rank_timeout;
  const double left = options.time_limit > 0 ? options.time_limit - clock.seconds() : HUGE_VAL;
  return std::max(std::min(usual, left / 3), options.stop_grace ? least : before_exit);
}

/// Runs the job on rank 0. The other ranks get the result as JSON, or else the encoded failure.
Result direct(Team& team, const WorkerSetup& setup, const Problem& problem, const Options& options,
              const StoredJob& job, const Stopwatch& clock, RunRecord* kept) {
  Coordinator coordinator(team, setup, longest_slice(team, problem, options));
  Result result;
  try {
    result = RunController(problem, options, coordinator, clock).run(job, kept);
  } catch (...) {
    const Failure failure = Failure::current();
    coordinator.dismiss(failure.encoded(), farewell_patience(options, clock));
    failure.raise();
  }
  if (team.size() == 1) return result;
  coordinator.dismiss(json_text(result, ResultDetail::whole), farewell_patience(options, clock));
  for (std::string& notice : coordinator.take_notices())
    result.warnings.push_back(std::move(notice));
  return result;
}

/// Every rank's problem depends on how a resumed run began, which only rank 0 can read.
std::optional<RunOrigin> origin_of_stored_run(Team& team, const Options& options) {
  const auto record = analysis_from_json(from_first_rank(team, [&] {
    std::optional<AnalysisRecord> found;
    try {
      if (options.if_exists == IfExists::resume) found = {load_run(options.output).record.origin()};
    } catch (const InputError&) {
      // There is no file yet, or the run itself says what is wrong with it.
    }
    return json_text(found);
  }));
  return record ? std::optional(record->origin) : std::nullopt;
}

}  // namespace

Result run_job(const Model& model, const Options& options, RunRecord* kept) {
  const Stopwatch clock;
  Team alone;
  Team& team = options.team ? *options.team : alone;
  const std::optional<RunOrigin> earlier = origin_of_stored_run(team, options);
  std::shared_ptr<Problem> problem;
  StoredJob job;
  together(team, [&] {
    check_machine_options(options);
    problem = std::make_shared<Problem>(make_problem(options, model, earlier));
    job = stored_job(options, model, *problem);
  });
  if (team.size() > 1) {
    const std::string mine = concat(digest(json_text(job.options) + json_text(job.identity)));
    const std::string first = team.broadcast(mine, 0);
    together(team, [&] {
      require(mine == first, "the job differs from rank 0's; give every rank the same one");
    });
  }
  job.options["checkpoint-every"] = {exact_text(options.checkpoint_every)};

  const WorkerSetup setup = worker_setup(problem, options);
  if (team.rank() == 0) return direct(team, setup, *problem, options, job, clock, kept);
  const std::string outcome = follow(team, setup, options.interrupt);
  if (!outcome.starts_with('{')) Failure::decoded(outcome).raise();
  return result_from_json(outcome);
}

Result stored_result(const std::string& path) {
  LoadedRun loaded = load_run(path);
  if (loaded.fallback) loaded.record.result.warnings.push_back(*loaded.fallback);
  return std::move(loaded.record.result);
}

Samples stored_samples(const std::string& path) { return load_run(path).record.named_samples(); }

}  // namespace mobiq
