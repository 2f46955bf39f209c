#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mobiq/estimation/plan.hpp"
#include "mobiq/models/field_mesh.hpp"

namespace mobiq {

/// How a run ended. Only `done` vouches for the result.
enum class Status {
  done,               ///< the tolerance is met, or none was set and the points are used
  tolerance_not_met,  ///< the points or levels ran out first, or rounding forbids it
  unreliable,         ///< the run's own checks distrust the result; see the warnings
  interrupted,        ///< stopped by `interrupt` or `time_limit`; its file can be resumed
  running,            ///< only in a file: a checkpoint of a run that had not ended
  failed              ///< only in a file: the run stopped with an error
};

/// Returns the name used in the JSON output: "done", "tolerance-not-met" and so on.
std::string_view status_name(Status status);

/// The integral of one output, with its error.
struct OutputEstimate {
  std::string name;
  /// NaN until the first n is complete. With `Job::points` it is the mean of `replicates`.
  double estimate = std::numeric_limits<double>::quiet_NaN();
  /// The standard error, from the scatter of the replicates, with allowances for rounding and for
  /// what they may all have missed (docs/method.md). It is empty with one replicate.
  std::optional<double> std_error;
  /// The lower and upper end of the Student-t interval at `Result::confidence`. It is empty with
  /// one replicate.
  std::optional<std::array<double, 2>> interval;
  /// The estimate of each replicate, or of each block of a run that has one sequence of points.
  std::vector<double> replicates;
  /// In a multilevel run, the estimated distance from the mean on the finest level used to its
  /// limit under refinement; otherwise empty. It is part of the interval but not of the standard
  /// error.
  std::optional<double> discretisation_error{};
  /// What gave the estimate: "lattice", "net", "sparse-grid" or "multilevel". The first two end in
  /// "-with-surrogate" if a polynomial served as control variate. It is empty in the file of a
  /// release that did not say.
  std::string method{};
  /// If the run has a sparse grid, a bound on the error of the grid's integral that assumes a
  /// smooth model.
  std::optional<double> grid_error{};
};

/// One level of a multilevel run. The coarsest estimates the mean of Q_0, and level l that of the
/// correction Q_l - Q_(l-1), where Q_l is the model on level l.
struct LevelEstimate {
  std::string name;
  /// The points in each replicate of this level.
  std::uint64_t points = 0;
  /// The time spent computing this level, added up over all threads.
  double seconds = 0;
  /// For each output, this level's contribution and its standard error.
  std::vector<double> estimates;
  std::vector<double> std_errors;
};

/// The mean and variance of a `Field` at the vertices of its grid, with x varying fastest. The
/// errors are standard errors, which leave out the discretisation; they are NaN with one replicate.
struct FieldEstimate {
  std::string name;
  /// The number of vertices along each axis.
  std::vector<std::size_t> shape;
  std::vector<double> mean;
  std::vector<double> mean_error;
  std::vector<double> variance;
  std::vector<double> variance_error;
  /// As `Field::mesh`.
  FieldMesh mesh{};
};

/// The estimates and cost of a run up to one n, or up to one step of a multilevel run.
struct Snapshot {
  /// n, the points in each replicate; of the coarsest level, if there are several.
  std::uint64_t points = 0;
  /// The number of nodes so far, in all replicates and levels and in the pilot.
  std::uint64_t evaluations = 0;
  /// How many of those nodes reached `Job::min_weight`, so that the model was called.
  std::uint64_t model_calls = 0;
  /// The wall time, added up over restarts.
  double seconds = 0;
  /// The mean weight of the nodes. It is the rule's estimate of 1, so a value far from 1 shows that
  /// the nodes do not resolve the weight.
  double weight_sum = 0;
  /// The model's outputs in order, followed by any variances.
  std::vector<OutputEstimate> outputs;
};

/// How the machine was used since the run last started or resumed.
struct Usage {
  unsigned ranks = 1;
  unsigned threads = 1;  ///< of rank 0
  /// The wall time.
  double seconds = 0;
  /// The time spent computing, added up over all threads of all ranks.
  double busy_seconds = 0;
  /// The MPI messages that rank 0 sent and received, and their total size.
  std::uint64_t messages = 0;
  std::uint64_t bytes = 0;
  /// How often the output file was written, and the time that took in all.
  std::uint64_t checkpoints = 0;
  double checkpoint_seconds = 0;
};

/// What `integrate` returns. The members of `Snapshot` hold the latest estimates.
struct Result : Snapshot {
  Status status = Status::running;
  /// The confidence level of the intervals.
  double confidence = 0.95;
  /// The part of `evaluations` that the pilot used.
  std::uint64_t pilot_evaluations = 0;
  /// Sentences for the user: why the run is unreliable or missed its tolerance, and lesser remarks.
  /// A run that is `done` may have some too.
  std::vector<std::string> warnings;
  /// The estimates at each n or multilevel step, the earliest first.
  std::vector<Snapshot> history;
  /// The levels that a multilevel run used, the coarsest first; empty for other runs.
  std::vector<LevelEstimate> levels;
  /// The estimates of `Model::fields`.
  std::vector<FieldEstimate> fields;
  /// The plan that the run followed, which `Job::plan` can reuse. It is empty if the run stopped
  /// during the pilot.
  std::optional<Plan> plan;
  /// The plan in words, a line in each entry.
  std::vector<std::string> plan_summary;
  Usage usage;
};

}  // namespace mobiq
