#include "cli/options/option_table.hpp"

#include "cli/commands/approx_options.hpp"
#include "cli/external_settings.hpp"
#include "cli/pde_settings.hpp"

namespace mobiq::cli {

const std::vector<OptionGroup>& option_groups() {
  constexpr unsigned run = run_command, runs = run | resume_command, nodes = run | points_command;
  constexpr unsigned construct = construct_command;
  // clang-format off
  static const std::vector<OptionGroup> groups{
    {"What to integrate", {
      {"expr", "E", run, "formula in x[1]..x[d], such as 'exp(sum(j, x[j]/j^2))'; repeat for more outputs"},
      {"model", "NAME", run, "built in: diffusion1d, diffusion2d, diffusion3d, cookies, keister"},
      {"variance", "", run, "estimate the variance of each output too"}}},
    pde_options(),
    external_options(),
    {"Variables", {
      {"dim", "D", nodes | construct, "number of variables"},
      {"weight", "W", nodes, "normal (default), normal(mu,sigma), logistic(mu,s), student(nu), cauchy, uniform(a,b), expr(E); one for all, or one each"},
      {"weight-expr", "E", nodes, "a weight as a formula in x, integrated against as given"},
      {"covariance", "FILE", nodes, "correlated normal variables with this matrix"},
      {"mean", "M", nodes, "their mean: a list or a file (default 0)"}}},
    {"How many points", {
      {"points", "N", runs | points_command | construct, "in each replicate: 65536, 2^16 or 1e5 (default 2^16; up to 2^22 with a tolerance)"},
      {"exact-points", "", run, "use all N, with a lattice built for it, where N is no power of two"},
      {"replicates", "R", runs, "independent randomisations (default 16)"},
      {"rel-tol", "T", runs, "stop when each interval's half width is this share of its estimate"},
      {"abs-tol", "T", runs, "stop when each half width is this small"},
      {"confidence", "P", runs, "of the intervals (default 0.95)"},
      {"seed", "S", nodes, "(default 0)"}}},
    {"Method", {
      {"rule", "R", nodes, "auto (default), lattice, net, or a rule file"},
      {"order", "A", nodes, "interlacing order of a net, 1 to 4"},
      {"scramble", "", nodes, "scramble a net's matrices as well as shifting it"},
      {"transform", "T", nodes, "auto (default), mobius in every coordinate, or inverse-cdf"},
      {"mobius-dims", "K", nodes, "Möbius on the K most important coordinates, inverse CDF on the rest"},
      {"scale", "C", nodes, "c in the Möbius map x = centre - c cot(pi u); one, or one each"},
      {"centre", "X", nodes, "its centre; one, or one each"},
      {"plain", "", nodes, "the paper's rule: all Möbius, c = 1, exactly N nodes, no shift, no normalisation"},
      {"randomised", "", run, "the paper's randomised rule for one variable: N/2 to N nodes at random, and a shift; to the letter with --plain"},
      {"min-weight", "W", nodes, "skip nodes of lower weight (default 1e-200)"},
      {"pilot", "USE", run, "auto (default), on or off"},
      {"rotation", "USE", run, "of normal variables onto the directions that matter: auto, on or off"},
      {"control-variate", "USE", run, "a fitted polynomial: auto, on or off"},
      {"plan", "FILE.h5", nodes, "use an earlier run's plan in place of a pilot"}}},
    {"Levels", {
      {"multilevel", "", run, "share the work among coarser meshes or the model's levels, and estimate the discretisation error"}}},
    {"Which points", {
      {"cube", "", points_command, "only the coordinates in [0,1)"},
      {"replicate", "R", points_command, "of this replicate, from 1 (default 1)"},
      {"first", "I", points_command, "from this index on (default 0)"},
      {"count", "K", points_command, "at most this many"}}},
    {"Search", {
      {"kind", "K", construct, "lattice (default) or polynomial-lattice"},
      {"min-points", "M", construct, "a lattice of 2^m points is good from here up (default N/1024, at least 64)"},
      {"smoothness", "A", construct, "1 (default) to 3; for a polynomial lattice the interlacing factor, to 4"},
      {"weights", "G", construct, "product weights: a formula in j or a list (default 1/j^2)"},
      {"order-weights", "G", construct, "order-dependent factors: a formula in l or a list"},
      {"spod", "", construct, "SPOD weights, for a polynomial lattice"}}},
    approx_options(),
    {"Files and machine", {
      {"output", "FILE", run | construct | export_command | report_command, "where the result goes: for a run, HDF5 with history and checkpoint"},
      {"overwrite", "", run | construct | export_command | report_command, "replace the output if it exists"},
      {"resume", "", run, "go on with the output if it exists, as a requeued job must"},
      {"checkpoint-every", "SECONDS", runs, "(default 60)"},
      {"time-limit", "SECONDS", runs, "checkpoint and exit with 75 within this time"},
      {"stop-grace", "SECONDS", runs, "how long a stopping run waits for calls of the model (default 2)"},
      {"threads", "T", runs, "in each rank (default 1)"}}},
    {"Printing", {
      {"json", "", runs | show_command, "the result as one JSON object"},
      {"field", "NAME", export_command, "which field, if the run has several"},
      {"csv", "", show_command, "the history as CSV"},
      {"progress", "HOW", runs | construct, "auto (default), bar, lines or none"},
      {"quiet", "", runs | construct, "no plan and no progress"}}}};
  // clang-format on
  return groups;
}

std::vector<Option> options_of(Command command) {
  const unsigned wanted = command == resume_command ? run_command | resume_command : command;
  std::vector<Option> options;
  for (const OptionGroup& group : option_groups()) {
    for (const Option& option : group.options) {
      if ((option.commands & wanted) != 0) options.push_back(option);
    }
  }
  return options;
}

}  // namespace mobiq::cli
