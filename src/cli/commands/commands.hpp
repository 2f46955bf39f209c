// Each command returns the exit code or throws. Only `run` and `resume` use more than rank 0.
#pragma once

#include <atomic>
#include <memory>

#include "cli/options/arguments.hpp"
#include "core/stopwatch.hpp"
#include "mobiq/approximation/approximation.hpp"
#include "parallel/team.hpp"

namespace mobiq::cli {

enum ExitCode {
  exit_done = 0,
  exit_failure = 1,
  exit_bad_input = 2,
  exit_distrusted = 3,
  exit_interrupted = 75
};

struct Invocation {
  Arguments arguments;
  std::shared_ptr<Team> team;
  const std::atomic<bool>& interrupt;
  /// It started with the program.
  Stopwatch clock;
};

int run(const Invocation& invocation);
int resume(const Invocation& invocation);
int show(const Invocation& invocation);
int write_report(const Invocation& invocation);
int export_data(const Invocation& invocation);
int points(const Invocation& invocation);
int construct(const Invocation& invocation);
int approx(const Invocation& invocation);

ApproximationOptions approximation_options(const Settings& settings);

}  // namespace mobiq::cli
