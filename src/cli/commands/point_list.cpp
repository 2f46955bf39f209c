#include "cli/commands/point_list.hpp"

#include <bit>

#include "core/input/settings_reader.hpp"
#include "core/require.hpp"
#include "mobiq/rule_files/polynomial_lattice.hpp"
#include "planning/design/design.hpp"
#include "sampling/node_source.hpp"
#include "statistics/error_bar/diagnosis.hpp"
#include "store/job_settings.hpp"

namespace mobiq::cli {
namespace {

/// `number(i, k)` gives number k of row i.
PointRows rows_of(std::size_t count, std::size_t width, const auto& number) {
  PointRows rows{width, std::vector<double>(count * width)};
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < width; ++k) rows.numbers[i * width + k] = number(i, k);
  }
  return rows;
}

PointRows rows_in_cube(const PointSet& points, std::size_t dim, std::uint64_t first,
                       std::size_t count) {
  const std::size_t stride = count + batch_padding;
  std::vector<std::uint64_t> cube(dim * stride);
  for (std::size_t j = 0; j < dim; ++j) points.generate(j, first, count, &cube[j * stride]);
  return rows_of(count, dim, [&](std::size_t i, std::size_t j) {
    return std::min(static_cast<double>(cube[j * stride + i]) * 0x1p-64, 1 - 0x1p-53);
  });
}

}  // namespace

void list_points(const Settings& settings, const std::function<void(const std::string&)>& warn,
                 const std::function<bool(const PointRows&)>& take) {
  const SettingsReader read(settings);
  Job job = job_from_settings(settings);
  const auto& given = job.plan ? std::optional(job.plan->rule) : job.given_rule;
  if (job.points == 0 && given && needs_all_points(*given)) job.points = rule_points(*given);
  require(job.points > 0, "say how many points with --points");
  const std::uint64_t wanted = job.points;
  // Without a lattice to build for N, these are the first N points of the next power of two.
  const bool sequence =
      given ? is_embedded(*given) : job.rule == RuleFamily::net || job.order > 0 || job.scramble;
  if (sequence) job.points = std::bit_ceil(wanted);
  const bool whole_net = sequence && given && needs_all_points(*given);
  if (whole_net) job.points = std::max(job.points, rule_points(*given));
  job.exact_points = true;
  job.replicates = 1;
  if (job.plan) job.plan->control_variate = {};
  if (job.plan && stated_dim(job) == 0) job.dim = job.plan->maps.size();
  const Problem problem = make_problem(job, 0, {"f"});
  const SamplingScheme scheme{
      job.plan ? *job.plan : plan_from_design(problem, default_design(problem)), 0, {}};
  for (const auto& notes : {problem.notes, remarks_on_rule(problem, scheme.plan, wanted)}) {
    for (const auto& note : notes) warn(note);
  }
  if (whole_net && wanted < job.points) {
    warn(concat("this rule covers the cube only with all ", count_text(job.points),
                " of its points"));
  } else if (wanted != job.points) {
    warn("only a power of two of this rule's points is well spread");
  }

  const std::uint64_t first = read.count("first", 0, wanted - 1).value_or(0);
  const std::uint64_t end = first + std::min(read.count("count").value_or(wanted), wanted - first);
  const Segment segment{0, read.count("replicate").value_or(1) - 1, first, end};
  const PointSet cube = replicate_points(problem, scheme, segment.replicate, end);
  NodeSource source(problem, scheme);
  const long double share = total_mass(problem) / wanted;
  for (std::uint64_t next = first; next < end;) {
    const std::size_t count = std::min<std::uint64_t>(batch_capacity(problem), end - next);
    PointRows rows;
    if (read.flag("cube")) {
      rows = rows_in_cube(cube, problem.dim, next, count);
    } else {
      source.generate(segment, next, count);
      const Nodes nodes = source.finish();
      rows = rows_of(count, problem.dim + 1, [&](std::size_t i, std::size_t j) {
        return j < problem.dim ? nodes[j][i] : static_cast<double>(share * source.weights()[i]);
      });
    }
    if (!take(rows)) return;
    next += count;
  }
}

}  // namespace mobiq::cli
