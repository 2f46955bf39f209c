#include "problem/problem.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/primes.hpp"
#include "core/require.hpp"
#include "problem/variables/variables.hpp"
#include "rules/point_set.hpp"

namespace mobiq {
namespace {

/// Without --points a run takes 2^16 in each replicate, which is quick for a formula. With a
/// tolerance it stops when that is met, so it is allowed more.
constexpr std::uint64_t default_points = std::uint64_t{1} << 16;
constexpr std::uint64_t default_points_with_tolerance = std::uint64_t{1} << 22;
/// Student's 95% quantile is then within 9% of the normal one, so more would gain little.
constexpr unsigned default_replicates = 16;
/// Below this, trial division takes at most 2^20 steps. No lattice so large can be built anyway.
constexpr std::uint64_t most_points_tested_for_primality = std::uint64_t{1} << 40;

/// Sets the options that the randomised rule implies, and refuses those that it does not cover.
void settle_randomised(Problem& p) {
  require(p.dim == 1, "--randomised is a rule for one variable, not ", p.dim,
          "; drop it: the other rules are randomly shifted and have error bars too");
  require(!p.density(0).is_uniform(),
          "--randomised needs a weight on the whole line, not a uniform one; drop it");
  require(p.rule != RuleFamily::net && !p.given_rule && p.order == 0 && !p.scramble && !p.plan,
          "--randomised is a rule of its own; drop it, or --rule, --order, --scramble and --plan");
  require(p.transform != Transform::inverse_cdf && !p.mobius_dims,
          "--randomised uses the Möbius map; drop it, or --transform and --mobius-dims");
  require(!p.multilevel, "--randomised does not work on levels; drop it or --multilevel");
  require(!p.exact_points,
          "--randomised draws its number of nodes, and takes any --points as the "
          "most; drop --exact-points");
  require(p.points != 1, "--randomised needs --points 2 or more");
  require(!p.plain || (p.pilot != Use::on && p.control_variate != Use::on),
          "--plain has no pilot; drop it, or --pilot and --control-variate");
  p.transform = Transform::mobius;
  p.rule = RuleFamily::lattice;
}

void settle_transform(Problem& p) {
  const bool forces_pilot =
      p.pilot == Use::on || p.rotation == Use::on || p.control_variate == Use::on;
  if (p.plain && !p.randomised) {
    require(p.transform != Transform::inverse_cdf && !p.mobius_dims && !p.scramble &&
                !forces_pilot && !p.plan && p.replicates <= 1 && !p.has_tolerance(),
            "--plain is one unshifted Möbius rule with no error estimate; drop it, or the options "
            "for replicates, tolerances, scrambling, the pilot and other maps");
    p.transform = Transform::mobius;
  }
  require(!p.mobius_dims || p.transform == Transform::automatic,
          "--mobius-dims chooses the mixed map; drop --transform");
  require(p.mobius_dims.value_or(0) <= p.dim, "--mobius-dims cannot be more than --dim, ", p.dim);
  require(p.transform != Transform::inverse_cdf || (p.scale.empty() && p.centre.empty()),
          "--scale and --centre belong to the Möbius map; drop them or --transform inverse-cdf");
  require(p.pilot != Use::off || !forces_pilot,
          "a rotation or control variate is found by the pilot; drop --pilot off");
  require(!p.plan || (!forces_pilot && p.transform == Transform::automatic && !p.mobius_dims &&
                      p.scale.empty() && p.centre.empty() && p.rule == RuleFamily::automatic &&
                      !p.given_rule && p.order == 0 && !p.scramble),
          "--plan fixes the rule and the maps; drop it, or the options that choose them");
  require(p.min_weight >= 1e-300 && p.min_weight <= 1e-10,
          "--min-weight must be from 1e-300 to 1e-10");
  require(p.integrable() || (p.transform != Transform::inverse_cdf && p.rotation != Use::on &&
                             p.control_variate != Use::on),
          "a weight without a finite mass has no inverse CDF, rotation or control variate; use "
          "--transform auto or mobius, and leave the others off");
  const auto count = [&](const auto& has_property) {
    return std::count_if(p.weights.begin(), p.weights.end(),
                         [&](const Weight& w) { return has_property(w.density()); });
  };
  require(p.rotation != Use::on || count([](const Density& d) { return d.is_normal(); }) > 1,
          "a rotation needs two or more variables with named distributions; drop --rotation on");
  require(
      p.control_variate != Use::on || count([](const Density& d) { return max_degree(d) > 0; }) > 0,
      "a control variate needs a named distribution, and a Student weight needs more than 4 "
      "degrees of freedom for it; drop --control-variate on");
}

void settle_rule(Problem& p) {
  require(p.order <= max_net_order, "--order must be from 1 to ", max_net_order);
  if (p.plan) p.given_rule = p.plan->rule;
  if (p.given_rule) {
    require(p.order == 0, "a rule file sets its own order; drop --order");
    auto* lattice = std::get_if<Lattice>(&*p.given_rule);
    p.rule = lattice ? RuleFamily::lattice : RuleFamily::net;
    if (lattice && lattice->points == 0) {
      require(p.points != 0, "the rule file does not say how many points it is for; give --points");
      lattice->points = p.points;
      p.notes.emplace_back("the rule file does not state n, so it is taken to suit --points");
    }
    require(rule_dim(*p.given_rule) >= p.dim, "the rule has ", rule_dim(*p.given_rule),
            " dimensions, but --dim is ", p.dim, "; build a larger one with 'mobiq construct'");
  }
  if (p.rule == RuleFamily::automatic && (p.order > 0 || p.scramble)) p.rule = RuleFamily::net;
  require(p.rule == RuleFamily::net || (p.order == 0 && !p.scramble),
          "--order and --scramble belong to nets; drop them or use --rule net");
  const Sobol net{std::max(p.order, 1U)};
  require(p.rule != RuleFamily::net || p.given_rule || p.dim <= rule_dim(net), "a net of order ",
          net.order, " has at most ", rule_dim(net),
          " dimensions; lower --order or use --rule lattice");
}

void check_budget(const Problem& p) {
  require(p.budget >= min_budget && p.budget <= max_points, "--budget must be from ", min_budget,
          " to 2^62 calls; for fewer, use --points and --replicates");
  require(p.points == 0 && p.replicates == 0 && !p.exact_points,
          "--budget leaves the points and replicates to mobiq; drop it, or --points, --replicates "
          "and --exact-points");
  require(
      !p.plain && !p.randomised && !(p.given_rule && needs_all_points(*p.given_rule)),
      "--budget does not work with a rule of fixed size, --plain or --randomised; use --points");
  require(!p.multilevel,
          "--budget counts calls, which cost more on finer levels; give --multilevel a tolerance "
          "alone, and --time-limit if need be");
}

void settle_points(Problem& p) {
  const bool fixed_size = p.given_rule && needs_all_points(*p.given_rule);
  // A plan's lattice goes on past its size as it did in the run that made it.
  const bool extends = p.plan && !fixed_size && p.rule == RuleFamily::lattice;
  const std::uint64_t most = p.given_rule && !extends ? rule_points(*p.given_rule) : max_points;
  if (p.budget > 0) {
    check_budget(p);
    p.chooses_method = true;
    p.points = std::bit_floor(std::min(most, p.budget / 2));
  }
  if (p.points == 0) {
    p.points = fixed_size ? most
                          : std::min(most, p.has_tolerance() ? default_points_with_tolerance
                                                             : default_points);
  }
  require(p.points <= max_points, "--points is past the limit of 2^62");
  require(p.points <= most && (!fixed_size || p.points == most), "the rule is for ",
          fixed_size ? "exactly " : "at most ", count_text(most), " points, not ",
          count_text(p.points), "; change --points, or build a rule with 'mobiq construct'");
  const bool can_build = p.rule != RuleFamily::net && !p.given_rule;
  if (std::has_single_bit(p.points) || p.randomised) {
    p.exact_points = false;
  } else if (fixed_size || p.plain ||
             (can_build && p.points < most_points_tested_for_primality && is_prime(p.points))) {
    p.exact_points = true;
  } else if (!p.exact_points) {
    p.points = std::bit_floor(p.points);
    p.notes.push_back(concat("n doubles as the run goes, so it ends at ", count_text(p.points),
                             can_build ? "; --exact-points uses all of --points" : ""));
  }
  require(!p.exact_points || fixed_size || can_build, count_text(p.points),
          " is not a power of two, which this rule needs; change --points or use --rule lattice");
  if (p.exact_points) p.rule = RuleFamily::lattice;
}

void settle_stopping(Problem& p) {
  if (p.replicates == 0) p.replicates = p.plain && !p.randomised ? 1 : default_replicates;
  require(p.replicates <= max_replicates, "--replicates is past the limit of ", max_replicates);
  require(p.budget > 0 || p.points <= 2 * max_points / p.replicates,
          "--points times --replicates is past the limit of 2^63");
  require(!p.outputs.empty(), "the model has no outputs");
  require(p.outputs.size() * p.replicates <= max_estimates, p.outputs.size(),
          " outputs times --replicates is past the limit of ", max_estimates);
  require(p.rel_tol >= 0 && p.abs_tol >= 0, "a tolerance must be positive");
  require(!p.has_tolerance() || p.replicates > 1,
          "a tolerance needs an error estimate; use --replicates 8 or more");
  require(p.confidence > 0 && p.confidence < 1,
          "--confidence must be between 0 and 1, such as 0.95");
}

}  // namespace

bool Problem::has_pilot() const {
  if (pilot == Use::on || rotation == Use::on || control_variate == Use::on) return true;
  // Without a finite mass, the pilot's work is to find the scale and centre.
  return pilot == Use::automatic && transform == Transform::automatic &&
         (integrable() || (scale.empty() && centre.empty()));
}

bool Problem::integrable() const {
  return std::all_of(weights.begin(), weights.end(),
                     [](const Weight& weight) { return weight.density().integrable; });
}

bool leaves_plan_open(const Job& job) {
  return job.transform == Transform::automatic && !job.mobius_dims && job.scale.empty() &&
         job.centre.empty() && job.rule == RuleFamily::automatic && job.pilot == Use::automatic &&
         job.rotation != Use::on && job.control_variate != Use::on;
}

std::size_t stated_dim(const Job& job) {
  if (!job.variables.empty()) return job.variables.size();
  if (job.dim > 0) return job.dim;
  if (!job.covariance.empty()) return std::lround(std::sqrt(job.covariance.size()));
  if (job.weights.size() > 1) return job.weights.size();
  return std::lround(std::sqrt(job.correlation.size()));
}

Problem make_problem(const Job& job, std::size_t model_dim, std::vector<std::string> outputs) {
  Problem problem;
  static_cast<Job&>(problem) = job;
  problem.outputs = std::move(outputs);
  settle_variables(problem, model_dim);
  if (problem.randomised) settle_randomised(problem);
  settle_transform(problem);
  settle_rule(problem);
  settle_points(problem);
  settle_stopping(problem);
  if (problem.plan) check_plan(*problem.plan, problem);
  return problem;
}

}  // namespace mobiq
