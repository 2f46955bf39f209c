#pragma once

#include "distributions/density.hpp"
#include "mobiq/estimation/job.hpp"
#include "mobiq/models/model.hpp"
#include "problem/shared_work.hpp"
#include "problem/statistics/requests.hpp"
#include "problem/statistics/statistic.hpp"

namespace mobiq {

inline constexpr std::size_t max_dim = 100'000;
inline constexpr unsigned max_replicates = 10'000;
/// Outputs times replicates, which bounds the memory of the sums.
inline constexpr std::size_t max_estimates = 320'000;
/// Values of fields times replicates times levels, which bounds the memory of their sums.
inline constexpr std::size_t max_field_estimates = 2'200'000;
/// Fewer calls leave no interval worth the name.
inline constexpr std::uint64_t min_budget = 30;
/// Kept samples times their variables and outputs, which bounds them to 256 MB.
inline constexpr std::uint64_t max_sample_numbers = std::uint64_t{1} << 25;
/// A larger run is of a cheap model, whose samples are sooner computed again than stored.
inline constexpr std::uint64_t most_kept_by_default = 100'000;
inline constexpr std::size_t max_levels = 32;
inline constexpr unsigned max_net_order = 4;

/// An analysis finds the statistics of `Requests`. It makes all the calls of its run, or follows an
/// ordinary run and starts from the samples that that has kept.
enum class AnalysisKind { none, alone, after_run };

/// How a run began, which the statistics that are asked for later do not change.
struct RunOrigin {
  bool has_ordinary_run = true;
  /// Whether that run has sums for `Job::variance`.
  bool sums_variances = false;
};

/// A job that has been checked, with its defaults filled in and a value in each list for every
/// variable. Its `weights` are those of the germs, which are independent. `factor` correlates them,
/// and `marginals` then turn them into the model's variables.
struct Problem : Job {
  /// The weights as the job gives them.
  std::vector<Weight> marginals;
  /// This is empty if every variable is its own germ.
  std::vector<Germ> germs;
  /// The names of the model's outputs, then those of `derived`. A run keeps one sum for each.
  std::vector<std::string> outputs;
  std::vector<DerivedOutput> derived;
  std::vector<Field> fields;
  /// The run may use these, the coarsest first. Without `multilevel` there is only the model
  /// itself.
  std::vector<Level> levels{Level{}};
  /// That of the values that are summed, so one more than the model's with `extrapolate`.
  double level_order = 2;
  /// With `extrapolate`, a level's value gains so many times its difference from the level before.
  double extrapolation = 0;
  std::size_t min_batch = 1, fixed_batch = 0;
  /// This is L, row by row, where L L' is the covariance or the correlation.
  std::vector<double> factor;
  /// Harmless changes to what was asked for, to be passed on to the user.
  std::vector<std::string> notes;
  std::vector<std::string> model_notes;
  bool is_complex = false;
  Answers answers = Answers::computed;
  double solver_error = 0;
  std::vector<double> landmarks;
  /// Whether the job leaves the method to mobiq: it has a budget, or only a tolerance and a model
  /// that is smooth or dear. With a budget, `points` is the largest n that it could pay for.
  bool chooses_method = false;
  std::uint64_t calls_made = 0;
  AnalysisKind analysis = AnalysisKind::none;
  RunOrigin origin;
  Requests requests;
  /// The calls of the whole run, up to which the analysis may make more.
  std::uint64_t analysis_calls = 0;
  /// Whether a sequence of random points has a nested scramble. The directing rank clears this for
  /// a stored run that began without.
  bool nests_scrambles = true;
  /// Only the problem that directs a run has them.
  Helpers* helpers = nullptr;

  const Density& density(std::size_t variable) const { return weights[variable].density(); }
  std::size_t model_outputs() const { return outputs.size() - derived.size(); }
  /// Null for one of the model's own outputs.
  const DerivedOutput* derived_output(std::size_t output) const {
    return output < model_outputs() ? nullptr : &derived[output - model_outputs()];
  }
  /// The imaginary part that belongs to a real one, or the reverse; their statistics pair likewise.
  std::optional<std::size_t> other_part(std::size_t output) const;
  /// Counts the values of all fields together.
  std::size_t field_values() const;
  bool has_tolerance() const { return rel_tol > 0 || abs_tol > 0; }
  bool has_pilot() const;
  /// Whether every weight has a finite mass.
  bool integrable() const;
  /// How a message asks for a longer run.
  const char* more_work() const {
    if (budget > 0) return "a larger --budget";
    return analysis != AnalysisKind::none && chooses_method ? "a large --budget" : "more --points";
  }
};

/// A node of `level` calls the model on all levels from this one up to that.
std::size_t coarsest_called(const Problem& problem, std::size_t level);
/// The cost of a node, in the units of `Model::cost`. It covers the model on `level` and on the
/// coarser levels that its difference needs, the node's map, and its sums.
double node_cost(const Problem& problem, std::size_t level = 0);
/// Whether a call on `level` takes so long that fitting polynomials to its values is worth the
/// time.
bool is_dear(const Problem& problem, std::size_t level = 0);

/// Counts the vertices of the field's grid.
std::size_t field_size(const Field& field);

/// Whether no option says how points become nodes, or which family of rule they are from.
bool leaves_plan_open(const Job& job);

/// The number of variables that the job's options state or imply; 0 if they leave it open.
std::size_t stated_dim(const Job& job);

/// Throws InputError if the options are out of range or contradict each other.
Problem make_problem(const Job& job, std::size_t model_dim, std::vector<std::string> outputs);
/// The same, with all that the model states. `earlier` is from the file of a resumed run.
Problem make_problem(Job job, const Model& model, const std::optional<RunOrigin>& earlier = {});

/// Throws InputError unless `plan` can serve `problem`.
void check_plan(const Plan& plan, const Problem& problem);

}  // namespace mobiq
