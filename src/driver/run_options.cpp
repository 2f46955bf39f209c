#include "driver/run_options.hpp"

#include <map>

#include "catalogue/catalogue.hpp"
#include "core/require.hpp"
#include "problem/job_options.hpp"
#include "store/job_settings.hpp"

namespace mobiq {

const OptionGroup& machine_options() {
  using enum OnResume;
  // clang-format off
  static const OptionGroup group{"Files and machine", {
    {"output", "FILE", "where the result goes: for a run, HDF5 with history and checkpoint"},
    {"overwrite", "", "replace the output if it exists"},
    {"resume", "", "go on with the output if it exists, as a requeued job must"},
    {"checkpoint-every", "SECONDS", "(default 60)", free},
    {"time-limit", "SECONDS", "checkpoint and exit with 75 within this time", free},
    {"stop-grace", "SECONDS", "how long a stopping run waits for calls of the model (default 2)", free},
    {"rank-timeout", "SECONDS", "the others take over from a rank that is silent for so long (default 15)", free},
    {"threads", "T", "in each rank (default 1)", free}}};
  // clang-format on
  return group;
}

const Option* find_run_option(std::string_view name) {
  static const auto by_name = [] {
    std::map<std::string_view, const Option*> options;
    const auto add = [&](const OptionGroup& group) {
      for (const Option& option : group.options) options[option.name] = &option;
    };
    for (const OptionGroup& group : catalogue::model_options()) add(group);
    for (const OptionGroup& group : job_options()) add(group);
    add(machine_options());
    return options;
  }();
  const auto found = by_name.find(name);
  return found == by_name.end() ? nullptr : found->second;
}

Options options_from_settings(const Settings& settings) {
  const SettingsReader read(settings);
  Options options;
  static_cast<Job&>(options) = job_from_settings(settings);
  options.threads = static_cast<unsigned>(read.count("threads", 1, max_threads).value_or(1));
  options.output = read.text("output").value_or("");
  require(!read.has("output") || !options.output.empty(), "--output needs a file name");
  require(!read.flag("overwrite") || !read.flag("resume"),
          "give --overwrite or --resume, not both");
  if (read.flag("overwrite")) options.if_exists = IfExists::overwrite;
  if (read.flag("resume")) options.if_exists = IfExists::resume;
  options.checkpoint_every = read.number("checkpoint-every").value_or(options.checkpoint_every);
  options.stop_grace = read.number("stop-grace");
  require(options.stop_grace.value_or(0) >= 0,
          "--stop-grace must be a number of seconds, 0 or more");
  options.rank_timeout = read.number("rank-timeout").value_or(options.rank_timeout);
  options.time_limit = read.number("time-limit").value_or(0);
  require(!read.has("checkpoint-every") || read.has("output"),
          "--checkpoint-every needs a file; give --output");
  return options;
}

void check_machine_options(const Options& options) {
  require(options.threads >= 1 && options.threads <= max_threads, "--threads must be from 1 to ",
          max_threads);
  require(options.checkpoint_every > 0, "--checkpoint-every must be a positive number of seconds");
  require(options.time_limit >= 0, "--time-limit must be a positive number of seconds");
  require(options.rank_timeout >= 0.1, "--rank-timeout must be 0.1 seconds or more");
  require(options.if_exists != IfExists::resume || !options.output.empty(),
          "--resume needs --output");
}

}  // namespace mobiq
