#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "mobiq/estimation/plan.hpp"
#include "mobiq/maps/weight.hpp"

namespace mobiq {

/// How points of the unit cube become nodes: by a map chosen for each variable, by the Möbius map
/// for all, or by the inverse CDF for all. See `MapKind`.
enum class Transform { automatic, mobius, inverse_cdf };
/// Which points to use: those that suit the problem, a rank-1 lattice, or a digital net.
enum class RuleFamily { automatic, lattice, net };
/// Whether to use an optional technique. `automatic` leaves the choice to mobiq.
enum class Use { automatic, on, off };

/// The numerical choices of a run: with the model, they fix every bit of the result. They mirror
/// the options of `mobiq run`, and docs/commands.md has the limits. `integrate` throws InputError
/// if a value is out of range, or if two contradict each other.
///
/// `weights`, `mean`, `scale` and `centre` hold either one value for all variables or one for each.
struct Job {
  /// The number of variables d. 0 takes the model's; failing that, the size of `covariance` or
  /// `weights`; failing that, 1.
  std::size_t dim = 0;
  /// The weight of each variable. If it is empty, `Model::weights` applies, or else the standard
  /// normal.
  std::vector<Weight> weights;
  /// The mean of correlated normal variables; empty for 0. It needs `covariance`.
  std::vector<double> mean;
  /// A symmetric, positive semidefinite d × d matrix, row by row. It makes the variables correlated
  /// normals, and `weights` must then be empty.
  std::vector<double> covariance;

  /// The largest n, the number of points in each replicate. It is rounded down to a power of two
  /// unless `exact_points` applies. 0 means 2^16, or 2^22 with a tolerance, as far as a given rule
  /// allows.
  std::uint64_t points = 0;
  /// Builds a lattice for exactly `points`, which cannot be extended later. A prime `points`
  /// implies it, unless a net or a rule is given.
  bool exact_points = false;
  /// The number of independent randomisations of the rule; an error estimate needs at least 2. 0
  /// means 16, or 1 if `plain` is set without `randomised`.
  unsigned replicates = 0;
  /// Determines all random shifts and scrambles. 0 is a seed like any other.
  std::uint64_t seed = 0;
  /// The run stops once the half width of each output's interval is at most `rel_tol` × |estimate|
  /// or at most `abs_tol`. 0 turns a tolerance off; with both off, the run uses all of `points`.
  double rel_tol = 0;
  double abs_tol = 0;
  /// The confidence level of the intervals, strictly between 0 and 1.
  double confidence = 0.95;
  /// Shares the work among `Model::coarser_levels` and the model, and includes the discretisation
  /// error in the interval. It needs a tolerance, and `points` then limits each level.
  bool multilevel = false;
  /// Adds an output "variance(NAME)" for each of the model's outputs.
  bool variance = false;

  RuleFamily rule = RuleFamily::automatic;
  /// A rule of your own, as from `construct_lattice` or `read_rule_file`, with at least d
  /// coordinates. It overrides `rule`.
  std::optional<Rule> given_rule;
  /// The interlacing order of the Sobol' net, 1 to 4, which implies a net. 0 leaves it to mobiq.
  unsigned order = 0;
  /// Randomises a net by a linear matrix scramble as well as a digital shift. It implies a net.
  bool scramble = false;

  Transform transform = Transform::automatic;
  /// Gives the Möbius map to this many of the most important variables, and the inverse CDF to the
  /// rest. It needs `Transform::automatic`. If it is empty, mobiq chooses.
  std::optional<std::size_t> mobius_dims;
  /// The parameters of the Möbius map x = centre - scale cot(π u). If a list is empty, mobiq
  /// chooses its values.
  std::vector<double> scale;
  std::vector<double> centre;
  /// Uses the deterministic rule of the paper (arXiv 2407.13650): the Möbius map for all variables,
  /// with scale 1 unless one is given, exactly `points` nodes, no shift and no normalisation. It
  /// gives no error estimate.
  bool plain = false;
  /// Uses the paper's randomised rule, for one variable: each replicate has a random number of
  /// nodes, from n / 2 to n, and a random shift. With `plain`, the scale is 1 and nothing is
  /// normalised.
  bool randomised = false;
  /// The model is not called at a node whose weight is below this, on a scale where the mean weight
  /// is 1. That avoids far nodes, where f may overflow. It may be from 1e-300 to 1e-10.
  double min_weight = 1e-200;

  /// Whether a pilot run chooses the plan, in place of a rule of thumb. With `automatic` there is
  /// normally one if `transform` is automatic too. Turning on either of the next two implies one.
  Use pilot = Use::automatic;
  /// Whether to rotate the normal variables so that a few directions carry most of the variation.
  /// `on` needs at least two normal variables.
  Use rotation = Use::automatic;
  /// Whether to subtract a fitted polynomial of known mean; see `ControlVariate`.
  Use control_variate = Use::automatic;
  /// The `Result::plan` of an earlier run with the same variables, used in place of a pilot. The
  /// members that choose the rule and the maps must then keep their defaults.
  std::optional<Plan> plan;

  /// The most calls of the model in all, 30 or more; 0 for no such limit. mobiq then chooses the
  /// method, and `points` and `replicates` must be 0. A resumed run may have a larger budget.
  std::uint64_t budget = 0;
  /// Vouches that the model is smooth, so that a sparse grid's own error may be the interval. It
  /// applies with a budget, or with a tolerance if `points` and `replicates` are 0.
  bool smooth = false;
  /// Stores every call's node, weight and outputs in the output file; see `read_samples`. A budget
  /// of up to 100,000 implies it.
  bool keep_samples = false;

  /// The variables by name, in the model's order, in place of `dim` and `weights`.
  std::vector<Variable> variables{};
  /// A d × d matrix, row by row, that joins the variables by a Gaussian copula. It is the
  /// correlation of their normal scores.
  std::vector<double> correlation{};

  // Each of these adds outputs; docs/statistics.md has their methods. A resumed run that has kept
  // its samples may add them, and `variance`, without calling the model.
  /// Adds "sobol(OUT,VAR)" and "sobol_total(OUT,VAR)" for each output and variable.
  bool sensitivity = false;
  /// Variables that get one pair of indices together, such as "loads = F1, F2" or "field =
  /// x[3:100]".
  std::vector<std::string> groups{};
  /// Adds "quantile(OUT,P)" for each output and each of these probabilities.
  std::vector<double> quantiles{};
  /// Adds "probability(OUT < T)" for each of these events, such as "f < 0" or "stress > 2e8".
  std::vector<std::string> probabilities{};
  /// The name of the output that is a log-likelihood. It adds "log_evidence", and
  /// "posterior(NAME)" for each other output.
  std::string log_likelihood{};
  /// In place of that, measured values of outputs with the deviations of their independent normal
  /// errors, such as "u(0.5,0.5) = 0.07 +- 0.002".
  std::vector<std::string> observations{};

  /// With `multilevel`, each level's values are extrapolated from those of the level before, as if
  /// their error fell by 2^`Model::level_order`. That saves the finest levels where it does.
  bool extrapolate = false;
};

}  // namespace mobiq
