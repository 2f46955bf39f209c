#include "problem/job_options.hpp"

#include <map>

#include "problem/bindings.hpp"

namespace mobiq {
namespace {

using namespace bindings;

std::vector<std::string> rule_families() { return {"auto", "lattice", "net"}; }

void read_weights(const SettingsReader& read, const std::string& name, Job& job) {
  // A formula is slow to tabulate, so variables with the same text share one weight.
  std::map<std::string, Weight> parsed;
  for (const auto& text : read.list(name)) {
    if (!parsed.contains(text)) parsed.emplace(text, Weight::parse(text));
    job.weights.push_back(parsed.at(text));
  }
}

void store_weights(const Job&, const Problem& problem, const std::string& name, Settings& stored) {
  if (!problem.covariance.empty() || !problem.variables.empty()) return;
  stored[name] = list_texts(problem.marginals, [](const Weight& w) { return w.description(); });
}

void read_variables(const SettingsReader& read, const std::string& name, Job& job) {
  std::map<std::string, Weight> parsed;
  for (const std::string& text : read.texts(name)) {
    const std::size_t tilde = std::min(text.find('~'), text.size());
    const std::string weight = text.substr(tilde);
    if (!parsed.contains(weight)) parsed.emplace(weight, Variable::parse(text).weight);
    job.variables.push_back({std::string(trimmed(text.substr(0, tilde))), parsed.at(weight)});
  }
}

void store_variables(const Job& job, const Problem&, const std::string& name, Settings& stored) {
  for (const auto& [variable, weight] : job.variables)
    stored[name].push_back(concat(variable, " ~ ", weight.description()));
}

/// Binds a matrix, which the program has read from the option's file.
Binding matrix(std::vector<double> Job::*member) {
  return {[=](const SettingsReader& read, const std::string& name, Job& job) {
            job.*member = read.numbers(name + "-data");
          },
          [=](const Job& job, const Problem&, const std::string& name, Settings& stored) {
            for (const double entry : job.*member)
              stored[name + "-data"].push_back(exact_text(entry));
          }};
}

void append_new(const std::string& text, std::vector<std::string>& texts) {
  if (std::ranges::count(texts, text) == 0) texts.push_back(text);
}

void store_quantiles(const Job& job, const Problem&, const std::string& name, Settings& stored) {
  for (const double probability : job.quantiles) append_new(exact_text(probability), stored[name]);
}

void store_events(const Job& job, const Problem&, const std::string& name, Settings& stored) {
  for (const std::string& text : job.probabilities) append_new(text, stored[name]);
}

/// The number is stored as it was asked for, before it is rounded down to a power of two.
void store_points(const Job& job, const Problem& problem, const std::string& name,
                  Settings& stored) {
  if (problem.budget > 0) return;
  stored[name] = {concat(job.points > 0 ? job.points : problem.points)};
  if (job.points == 0) stored[default_points_key] = {"true"};
}

/// A run that chooses its method has no fixed number, and a resumed one must not be given any.
void store_replicates(const Job&, const Problem& problem, const std::string& name,
                      Settings& stored) {
  if (!problem.chooses_method) stored[name] = {concat(problem.replicates)};
}

/// The family is stored as it was asked for, and not as other options imply it.
void store_family(const Job& job, const Problem&, const std::string& name, Settings& stored) {
  if (!job.given_rule) stored[name] = {rule_families()[static_cast<std::size_t>(job.rule)]};
}

std::vector<OptionGroup> make_job_options() {
  using enum OnResume;
  using enum Stored;
  constexpr unsigned node_list = shapes_nodes | is_list | holds_semicolons;
  const std::vector<std::string> uses{"auto", "on", "off"};
  // Each row is: name, value, help; on resuming, traits, binding.
  // clang-format off
  return {
    {"Statistics", {
      {"variance", "", "estimate the variance of each output too",
       may_add, no_traits, flag(&Job::variance)},
      {"sensitivity", "", "first-order and total Sobol' indices of each output",
       may_add, no_traits, flag(&Job::sensitivity)},
      {"group", "'NAME = VARS'", "variables that get one pair of indices, as in 'field = x[3:100]'; repeat for more",
       may_add, holds_semicolons, texts(&Job::groups)},
      {"quantile", "P", "the value below which each output stays with the probability P; one, or a list",
       may_add, is_list | holds_semicolons, {numbers(&Job::quantiles).read, store_quantiles}},
      {"probability", "'OUT < T'", "the probability that an output is below a number, or above it with >; repeat for more",
       may_add, no_traits, {texts(&Job::probabilities).read, store_events}},
      {"log-likelihood", "OUT", "take this output for a log-likelihood, and find the evidence and the other outputs' posterior means",
       may_add, no_traits, text(&Job::log_likelihood)},
      {"observe", "'OUT = Y +- SD'", "the same from a measured value of an output, with a normal error; repeat for more",
       may_add, no_traits, texts(&Job::observations)}}},
    {"Variables", {
      {"variable", "'NAME ~ W'", "a named variable with a weight as for --weight; repeat for each, in the model's order",
       fixed, shapes_nodes | holds_semicolons, {read_variables, store_variables}},
      {"correlation", "FILE", "join the variables by a Gaussian copula with this matrix",
       fixed, shapes_nodes | names_file, matrix(&Job::correlation)},
      {"dim", "D", "number of variables; auto gives a Matérn field all its terms, with --multilevel",
       fixed, shapes_nodes, whole(&Job::dim, 1, max_dim, always)},
      {"weight", "W", "normal (default), normal(mu,sigma), logistic(mu,s), student(nu), cauchy, uniform(a,b), lognormal(mean=,sd=), gamma(shape=,scale=), weibull(shape=,scale=), gumbel(mean=,sd=), exponential(mean=), beta(a,b), triangular(low,mode,high), loguniform(low,high), flat(a,b), expr(E); add low= or high= to truncate; one for all, or one each",
       fixed, node_list, {read_weights, store_weights}},
      // This is short for --weight 'expr(E)', which replaces it before the job is read.
      {"weight-expr", "E", "a weight as a formula in x, integrated against as given",
       fixed, shapes_nodes},
      {"covariance", "FILE", "correlated normal variables with this matrix",
       fixed, shapes_nodes | names_file, matrix(&Job::covariance)},
      {"mean", "M", "their mean: a list or a file (default 0)",
       fixed, node_list | names_file, numbers(&Job::mean)}}},
    {"How many points", {
      {"budget", "N", "at most N calls of the model in all; mobiq chooses the method",
       free, no_traits, whole(&Job::budget, 1, unbounded)},
      {"smooth", "", "vouch that the model is smooth, so that a sparse grid's own error may be the interval",
       fixed, no_traits, flag(&Job::smooth)},
      {"points", "N", "in each replicate: 65536, 2^16 or 1e5 (default 2^16; up to 2^22 with a tolerance)",
       free, shapes_nodes, {whole(&Job::points, 1, max_points).read, store_points}},
      {"exact-points", "", "use all N, with a lattice built for it, where N is no power of two",
       fixed, no_traits, flag(&Job::exact_points)},
      {"replicates", "R", "independent randomisations (default 16)",
       free, no_traits, {whole(&Job::replicates, 1, max_replicates).read, store_replicates}},
      {"rel-tol", "T", "stop when each interval's half width is this share of its estimate",
       free, no_traits, number(&Job::rel_tol)},
      {"abs-tol", "T", "stop when each half width is this small",
       free, no_traits, number(&Job::abs_tol)},
      {"confidence", "P", "of the intervals (default 0.95)",
       free, no_traits, number(&Job::confidence, always)},
      {"seed", "S", "(default 0)",
       fixed, shapes_nodes, whole(&Job::seed, 0, unbounded, always)}}},
    {"Method", {
      {"rule", "R", "auto (default), lattice, net, or a rule file",
       fixed, shapes_nodes | names_file, {choice(&Job::rule, rule_families()).read, store_family}},
      {"order", "A", "interlacing order of a net, 1 to 4",
       fixed, shapes_nodes, whole(&Job::order, 1, max_net_order)},
      {"scramble", "", "scramble a net's matrices as well as shifting it",
       fixed, shapes_nodes, flag(&Job::scramble)},
      {"transform", "T", "auto (default), mobius in every coordinate, or inverse-cdf",
       fixed, shapes_nodes, choice(&Job::transform, {"auto", "mobius", "inverse-cdf"}, always)},
      {"mobius-dims", "K", "Möbius on the K most important coordinates, inverse CDF on the rest",
       fixed, shapes_nodes, whole(&Job::mobius_dims, 0, unbounded)},
      {"scale", "C", "c in the Möbius map x = centre - c cot(pi u); one, or one each",
       fixed, node_list, numbers(&Job::scale)},
      {"centre", "X", "its centre; one, or one each",
       fixed, node_list, numbers(&Job::centre)},
      {"plain", "", "the paper's rule: all Möbius, c = 1, exactly N nodes, no shift, no normalisation",
       fixed, shapes_nodes, flag(&Job::plain)},
      {"randomised", "", "the paper's randomised rule for one variable: N/2 to N nodes at random, and a shift; to the letter with --plain",
       fixed, no_traits, flag(&Job::randomised)},
      {"min-weight", "W", "skip nodes of lower weight (default 1e-200)",
       fixed, shapes_nodes, number(&Job::min_weight, always)},
      {"pilot", "USE", "auto (default), on or off",
       fixed, no_traits, choice(&Job::pilot, uses, always)},
      {"rotation", "USE", "of normal variables onto the directions that matter: auto, on or off",
       fixed, no_traits, choice(&Job::rotation, uses, always)},
      {"control-variate", "USE", "a fitted polynomial: auto, on or off",
       fixed, no_traits, choice(&Job::control_variate, uses, always)},
      {"plan", "FILE.h5", "use an earlier run's plan in place of a pilot",
       fixed, shapes_nodes | names_file}}},
    {"Levels", {
      {"multilevel", "", "share the work among coarser meshes or the model's levels, and estimate the discretisation error",
       fixed, no_traits, flag(&Job::multilevel)},
      {"extrapolate", "", "with --multilevel, remove the leading error of each level, so that coarser ones will do",
       fixed, no_traits, flag(&Job::extrapolate)}}},
    {"Files and machine", {
      {"keep-samples", "", "store every node, weight and output (default with a --budget up to 1e5)",
       free, no_traits, flag(&Job::keep_samples)}}}};
  // clang-format on
}

}  // namespace

const std::vector<OptionGroup>& job_options() {
  static const std::vector<OptionGroup> groups = make_job_options();
  return groups;
}

Job read_job_options(const Settings& settings) {
  const SettingsReader read(settings);
  Job job;
  for (const OptionGroup& group : job_options()) {
    for (const Option& option : group.options) {
      if (option.binding.read) option.binding.read(read, option.name, job);
    }
  }
  return job;
}

Settings stored_job_options(const Job& job, const Problem& problem) {
  Settings settings;
  for (const OptionGroup& group : job_options()) {
    for (const Option& option : group.options) {
      if (option.binding.store) option.binding.store(job, problem, option.name, settings);
    }
  }
  return settings;
}

bool names_rule_family(std::string_view rule) {
  return std::ranges::count(rule_families(), lower_case(rule)) > 0;
}

}  // namespace mobiq
