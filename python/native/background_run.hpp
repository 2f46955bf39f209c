// A run on a thread of its own, which leaves the caller free for signals and for the function.
#pragma once

#include <future>

#include "call_queue.hpp"
#include "cli/options/arguments.hpp"
#include "parallel/team.hpp"
#include "report/run.hpp"

namespace mobiq::python {

struct RunRequest {
  cli::Arguments arguments;
  bool resumes = false;
  /// Nothing if the settings name the model.
  std::optional<bool> function_takes_arrays;
  std::shared_ptr<Team> team;
};

class BackgroundRun {
 public:
  explicit BackgroundRun(RunRequest request);
  BackgroundRun(const BackgroundRun&) = delete;
  BackgroundRun& operator=(const BackgroundRun&) = delete;
  ~BackgroundRun();

  CallQueue& calls() const;
  /// The threads that the settings ask for; 0 until those have been read.
  unsigned threads() const;
  /// The plan and progress since the last time.
  std::string take_text();
  /// The run saves its work and ends.
  void interrupt();
  /// Returns whether the run has ended within so many seconds.
  bool wait(double seconds) const;
  /// Only once, after the run has ended. Throws the run's error.
  report::Run outcome();

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  std::future<report::Run> outcome_;
};

}  // namespace mobiq::python
