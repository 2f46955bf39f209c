// The parts of a problem that come from its model: statistics, fields and levels.
#include <algorithm>
#include <bit>
#include <cctype>
#include <cmath>
#include <numeric>
#include <set>

#include "core/require.hpp"
#include "problem/analysis_kind.hpp"
#include "problem/problem.hpp"

namespace mobiq {
namespace {

/// These are rough costs, in multiply-adds, of mapping a coordinate or summing an output, and of
/// summing a field's value and its square. Plans depend on them.
constexpr std::size_t cost_per_column = 30;
constexpr std::size_t cost_per_field_value = 50;
/// That of looking up a variable from its germ.
constexpr std::size_t cost_per_germ = 200;

void settle_levels(Problem& p, const Model& model) {
  p.levels = p.multilevel ? model.coarser_levels : std::vector<Level>{};
  p.levels.push_back({model.level_name, model.make_evaluator, model.cost});
  p.level_order = model.level_order;
  for (const Level& level : p.levels) {
    require(level.make_evaluator != nullptr,
            "the model has no evaluator; make one with point_model or batch_model");
    require(level.cost >= 0 && std::isfinite(level.cost), "the model's cost must be 0 or more");
  }
  require(p.multilevel || !p.extrapolate, "--extrapolate needs --multilevel; add that, or drop it");
  if (!p.multilevel) return;
  require(p.levels.size() > 1,
          "--multilevel needs a model with two or more levels: a built-in PDE on a finer --mesh, "
          "or your own with --levels");
  require(p.levels.size() <= max_levels, "the model is past the limit of ", max_levels, " levels");
  require(p.level_order >= 0.5,
          "--multilevel needs levels of an order of at least 0.5, or their error is mostly a "
          "guess; check --level-order");
  require(p.has_tolerance(), "--multilevel chooses levels to meet a tolerance; give --rel-tol or ",
          "--abs-tol");
  require(!p.exact_points && p.points >= 256,
          "--multilevel doubles n on each level; make --points a power of two, 256 or more");
  if (!p.extrapolate) return;
  p.extrapolation = 1 / (std::exp2(p.level_order) - 1);
  ++p.level_order;
}

void settle_fields(Problem& p, const Model& model) {
  p.fields = model.fields;
  std::set<std::string> names;
  for (const auto& [name, shape, mesh] : p.fields) {
    const auto is_plain = [](unsigned char letter) {
      return std::isalnum(letter) || letter == '_';
    };
    require(!name.empty() && std::all_of(name.begin(), name.end(), is_plain) &&
                names.insert(name).second,
            "each field needs its own name, of letters, digits and _, not ", in_quotes(name));
    const auto fits = [](std::size_t side) { return side >= 2 && side <= max_field_estimates; };
    require(!shape.empty() && shape.size() <= 3 && std::all_of(shape.begin(), shape.end(), fits),
            "the grid of field ", in_quotes(name), " needs 1 to 3 sides of 2 or more vertices");
    require(mesh.dim == 0 || (shape.size() == 1 && mesh.fits(shape[0])), "the mesh of field ",
            in_quotes(name), " does not fit its shape; give that the number of its vertices");
  }
  require(p.field_values() <= max_field_estimates / p.replicates / p.levels.size(), "a field of ",
          p.field_values(), " values times ", p.replicates, " replicates",
          p.multilevel ? concat(" times ", p.levels.size(), " levels") : "",
          " is past the limit of ", max_field_estimates,
          "; use a coarser --field-mesh or --mesh-file, fewer levels or fewer --replicates");
}

void settle_method(Problem& p, const Job& job) {
  const bool is_open = p.has_tolerance() && job.points == 0 && job.replicates == 0 && !p.multilevel;
  if (is_open && (p.smooth || is_dear(p))) p.chooses_method = true;
  if (p.smooth && !p.chooses_method) {
    p.notes.emplace_back(
        "--smooth has no effect here; it needs --budget, or a tolerance without --points, "
        "--replicates and --multilevel");
  }
}

void settle_samples(Problem& p) {
  const std::uint64_t room = max_sample_numbers / (p.dim + p.model_outputs());
  const std::uint64_t calls = p.budget > 0 ? p.budget : p.points * p.replicates;
  const bool is_analysed = p.analysis == AnalysisKind::after_run;
  require(!p.keep_samples || p.has_tolerance() || calls <= room,
          is_analysed
              ? "statistics beyond the mean need the samples of this run, and there is room for "
              : "--keep-samples has room for ",
          room, " calls of this model, not ", calls, is_analysed ? "; make" : "; drop it, or make",
          " the run smaller");
  if (p.budget > 0 && p.budget <= std::min(most_kept_by_default, room)) p.keep_samples = true;
}

}  // namespace

std::size_t field_size(const Field& field) {
  return std::accumulate(field.shape.begin(), field.shape.end(), std::size_t{1}, std::multiplies());
}

std::size_t Problem::field_values() const {
  std::size_t count = 0;
  for (const Field& field : fields) count += field_size(field);
  return count;
}

std::optional<std::size_t> Problem::other_part(std::size_t output) const {
  if (!is_complex) return std::nullopt;
  const DerivedOutput* statistic = derived_output(output);
  if (!statistic) return output ^ 1;
  if (!statistic->other_part) return std::nullopt;
  return model_outputs() + *statistic->other_part;
}

std::size_t coarsest_called(const Problem& problem, std::size_t level) {
  return level - std::min<std::size_t>(level, problem.extrapolate ? 2 : 1);
}

double node_cost(const Problem& problem, std::size_t level) {
  double calls = 0;
  for (std::size_t l = coarsest_called(problem, level); l <= level; ++l)
    calls += problem.levels[l].cost;
  return calls + static_cast<double>(problem.factor.size() + cost_per_germ * problem.germs.size() +
                                     cost_per_column * (problem.dim + problem.outputs.size() + 2) +
                                     cost_per_field_value * problem.field_values());
}

bool is_dear(const Problem& problem, std::size_t level) {
  constexpr double half_a_millisecond = 5e6;
  return problem.levels[level].cost >= half_a_millisecond;
}

Problem make_problem(Job job, const Model& given, const std::optional<RunOrigin>& earlier) {
  const AnalysisKind analysis = analysis_kind(job, given, earlier);
  const bool is_alone = analysis == AnalysisKind::alone;
  const RunOrigin origin = earlier.value_or(RunOrigin{!is_alone, job.variance && !is_alone});
  Model model = given;
  std::vector<Event> events = is_alone ? lift_thresholds(model) : std::vector<Event>{};
  if (job.weights.empty() && job.covariance.empty() && job.variables.empty())
    job.weights = model.weights;
  const bool analyses_variances =
      analysis != AnalysisKind::none && job.variance && !origin.sums_variances;
  Job summed = job;
  summed.variance = job.variance && !analyses_variances;
  std::vector<DerivedOutput> derived = derived_outputs(summed, model);
  std::vector<std::string> outputs = model.outputs;
  for (const DerivedOutput& output : derived) outputs.push_back(output.name);
  Problem problem = make_problem(job, model.dim, std::move(outputs));
  problem.derived = std::move(derived);
  problem.min_batch = model.min_batch;
  constexpr std::size_t largest_batch = 1 << 16;
  require(model.fixed_batch <= largest_batch && std::popcount(model.fixed_batch) <= 1,
          "a model's fixed_batch must be 0, or a power of two up to ", largest_batch);
  problem.fixed_batch = model.fixed_batch;
  require(model.solver_error >= 0 && model.solver_error < 1,
          "a model's solver_error must be at least 0 and below 1");
  problem.solver_error = model.solver_error;
  problem.model_notes = model.notes;
  problem.notes.insert(problem.notes.end(), model.warnings.begin(), model.warnings.end());
  problem.is_complex = model.is_complex;
  problem.answers = model.answers;
  problem.landmarks = model.landmarks;
  problem.calls_made = model.calls_made;
  require(!model.is_complex || model.outputs.size() % 2 == 0,
          "a complex model needs two outputs for each value; make it with complex_batch_model");
  require(!job.randomised || model.fields.empty(),
          "--randomised does not estimate fields; drop it");
  settle_levels(problem, model);
  settle_fields(problem, model);
  problem.analysis = analysis;
  problem.origin = origin;
  if (!is_alone) settle_method(problem, job);
  if (analysis != AnalysisKind::none) {
    settle_analysis(problem, job);
    problem.requests = read_requests(problem, std::move(events), analyses_variances);
  }
  if (!is_alone) settle_samples(problem);
  require(
      problem.integrable() || (problem.derived.empty() && model.fields.empty() && !job.multilevel),
      "variances, fields and levels need weights of finite mass; change the weight");
  if (model.check_weights) model.check_weights(problem.marginals);
  return problem;
}

}  // namespace mobiq
