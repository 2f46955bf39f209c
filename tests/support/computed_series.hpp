#pragma once

#include "statistics/series.hpp"
#include "support/serial_executor.hpp"
#include "support/small_runs.hpp"

namespace mobiq::test {

/// The series of `scheme`, with every n up to the problem's limit taken in.
inline Series computed_series(const Problem& problem, const SamplingScheme& scheme) {
  SerialExecutor executor(problem);
  Series series(problem, scheme, 0);
  TaskSet task_set;
  series.add_tasks(series.sizes().size(), task_set);
  executor.complete(task_set, [] { return false; });
  series.take_in(series.sizes().size(), executor.ledger());
  return series;
}

}  // namespace mobiq::test
