#include "mobiq/driver/integrate.hpp"

#include "core/digest.hpp"
#include "core/require.hpp"
#include "driver/job_settings.hpp"
#include "driver/run_controller.hpp"
#include "driver/task_worker.hpp"
#include "store/json.hpp"

namespace mobiq {
namespace {

void check_options(const Options& options) {
  require(options.threads >= 1 && options.threads <= max_threads, "--threads must be from 1 to ",
          max_threads);
  require(options.checkpoint_every > 0, "--checkpoint-every must be a positive number of seconds");
  require(options.time_limit >= 0, "--time-limit must be a positive number of seconds");
  require(options.if_exists != IfExists::resume || !options.output.empty(),
          "--resume needs --output");
}

/// Rank 0's part. The others get the result as JSON, or else the encoded failure.
Result direct(Team& team, const WorkerSetup& setup, const Problem& problem, const Options& options,
              const StoredJob& job, const Stopwatch& clock) {
  Coordinator coordinator(team, setup, options.checkpoint_every / 4);
  Result result;
  try {
    result = RunController(problem, options, coordinator, clock).run(job);
  } catch (...) {
    const Failure failure = Failure::current();
    coordinator.dismiss(failure.encoded());
    failure.raise();
  }
  if (team.size() > 1) coordinator.dismiss(json_text(result, ResultDetail::whole));
  return result;
}

}  // namespace

Result integrate(const Model& model, const Options& options) {
  const Stopwatch clock;
  Team alone;
  Team& team = options.team ? *options.team : alone;
  std::shared_ptr<Problem> problem;
  StoredJob job;
  together(team, [&] {
    check_options(options);
    problem = std::make_shared<Problem>(make_problem(options, model));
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

  const WorkerSetup setup = stage_workshop(problem, options);
  if (team.rank() == 0) return direct(team, setup, *problem, options, job, clock);
  const std::string outcome = follow(team, setup, options.interrupt);
  if (!outcome.starts_with('{')) Failure::decoded(outcome).raise();
  return result_from_json(outcome);
}

Result read_result(const std::string& path) {
  LoadedRun loaded = load_run(path);
  if (loaded.fallback) loaded.record.result.warnings.push_back(*loaded.fallback);
  return std::move(loaded.record.result);
}

}  // namespace mobiq
