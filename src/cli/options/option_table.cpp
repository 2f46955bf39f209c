#include "cli/options/option_table.hpp"

#include <algorithm>

#include "catalogue/catalogue.hpp"
#include "driver/run_options.hpp"
#include "problem/job_options.hpp"

namespace mobiq::cli {
namespace {

constexpr unsigned run_or_resume = run_command | resume_command;

/// Options that only the program has, with the commands that offer them.
struct CommandOptions {
  unsigned commands;
  OptionGroup group;
};

// clang-format off
std::vector<CommandOptions> options_of_other_commands() {
  return {
    {points_command, {"Which points", {
      {"cube", "", "only the coordinates in [0,1)"},
      {"replicate", "R", "of this replicate, from 1 (default 1)"},
      {"first", "I", "from this index on (default 0)"},
      {"count", "K", "at most this many"}}}},
    {construct_command, {"Search", {
      {"kind", "K", "lattice (default) or polynomial-lattice"},
      {"min-points", "M", "a lattice of 2^m points is good from here up (default N/1024, at least 64)"},
      {"smoothness", "A", "1 (default) to 3; for a polynomial lattice the interlacing factor, to 4"},
      {"weights", "G", "product weights: a formula in j or a list (default 1/j^2)"},
      {"order-weights", "G", "order-dependent factors: a formula in l or a list"},
      {"spod", "", "SPOD weights, for a polynomial lattice"}}}},
    // Several share a name with an option of `run`, but take one value and have other defaults.
    {approx_command, {"Approximation", {
      {"expr", "E", "the function, as a formula in x"},
      {"points", "N", "nodes: any number up to 2^23 (default 1024)"},
      {"weight", "W", "normal (default), normal(mu,sigma), logistic(mu,s), student(nu), cauchy or expr(E)"},
      {"weight-expr", "E", "a weight as a formula in x"},
      {"exponent", "P", "the error is made small in the weighted L^P norm; 1 to 1000 (default 2)"},
      {"scale", "C", "c in the Möbius map x = centre - c cot(pi u) (default: a named weight's scale, or 1)"},
      {"centre", "X", "its centre (default: a named weight's, or 0)"},
      {"at", "X,X,...", "print a line 'x value' for each"},
      {"errors", "", "add an estimate of its error to each line"},
      {"output", "FILE.h5", "save the approximation"},
      {"overwrite", "", "replace the output if it exists"}}}}};
}

std::vector<CommandOptions> printing_options() {
  return {
    {run_or_resume | show_command, {"Printing", {
      {"json", "", "the result as one JSON object"}}}},
    {export_command, {"Printing", {
      {"field", "NAME", "which field, if the run has several"},
      {"samples", "", "the kept calls of the model, as CSV"}}}},
    {show_command, {"Printing", {
      {"csv", "", "the history as CSV"}}}},
    {run_or_resume | construct_command, {"Printing", {
      {"progress", "HOW", "auto (default), bar, lines or none"},
      {"quiet", "", "no plan and no progress"}}}}};
}
// clang-format on

/// The commands whose help lists this option of a run.
unsigned commands_offering(const Option& option) {
  unsigned offering = run_command;
  if (option.on_resume == OnResume::free || option.on_resume == OnResume::may_add)
    offering |= resume_command;
  if (option.has(shapes_nodes)) offering |= points_command;
  if (option.name == "dim" || option.name == "points") offering |= construct_command;
  if (option.name == "output" || option.name == "overwrite")
    offering |= construct_command | export_command | report_command;
  return offering;
}

void add_to_section(std::string_view title, const Option& option, std::vector<OptionGroup>& to) {
  auto section = std::ranges::find(to, title, &OptionGroup::title);
  if (section == to.end()) section = to.insert(section, {title, {}});
  section->options.push_back(option);
}

}  // namespace

std::vector<OptionGroup> option_groups(Command command) {
  std::vector<OptionGroup> sections;
  const auto add_of_run = [&](const OptionGroup& group) {
    for (const Option& option : group.options) {
      if ((commands_offering(option) & command) != 0) add_to_section(group.title, option, sections);
    }
  };
  const auto add_of_program = [&](const CommandOptions& entry) {
    if ((entry.commands & command) == 0) return;
    for (const Option& option : entry.group.options)
      add_to_section(entry.group.title, option, sections);
  };
  std::ranges::for_each(catalogue::model_options(), add_of_run);
  std::ranges::for_each(job_options(), add_of_run);
  std::ranges::for_each(options_of_other_commands(), add_of_program);
  add_of_run(machine_options());
  std::ranges::for_each(printing_options(), add_of_program);
  return sections;
}

std::vector<Option> options_of(Command command) {
  std::vector<Option> options;
  for (const OptionGroup& group : option_groups(command == resume_command ? run_command : command))
    options.insert(options.end(), group.options.begin(), group.options.end());
  return options;
}

}  // namespace mobiq::cli
