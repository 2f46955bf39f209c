#include <iostream>
#include <set>

#include "cli/commands/commands.hpp"
#include "cli/external_settings.hpp"
#include "cli/model_choice.hpp"
#include "cli/options/inputs.hpp"
#include "cli/terminal/printing.hpp"
#include "cli/terminal/progress.hpp"
#include "core/require.hpp"
#include "driver/job_settings.hpp"
#include "mobiq/driver/integrate.hpp"
#include "store/json.hpp"
#include "store/run_file.hpp"

namespace mobiq::cli {
namespace {

Options options_from(const Settings& settings, const Invocation& invocation) {
  const SettingsReader read(settings);
  Options options;
  static_cast<Job&>(options) = job_from_settings(settings);
  options.team = invocation.team;
  options.interrupt = &invocation.interrupt;
  options.threads = static_cast<unsigned>(read.count("threads", 1, max_threads).value_or(1));
  options.output = read.text("output").value_or("");
  require(!read.has("output") || !options.output.empty(), "--output needs a file name");
  require(!read.flag("overwrite") || !read.flag("resume"),
          "give --overwrite or --resume, not both");
  if (read.flag("overwrite")) options.if_exists = IfExists::overwrite;
  if (read.flag("resume")) options.if_exists = IfExists::resume;
  options.checkpoint_every = read.number("checkpoint-every").value_or(options.checkpoint_every);
  options.stop_grace = read.number("stop-grace").value_or(2);
  require(*options.stop_grace >= 0, "--stop-grace must be a number of seconds, 0 or more");
  options.time_limit = read.number("time-limit").value_or(0);
  require(!read.has("checkpoint-every") || read.has("output"),
          "--checkpoint-every needs a file; give --output");
  return options;
}

/// Warnings that are among the `told` messages are not printed again.
int report(const Result& result, const Options& options, bool as_json,
           const std::set<std::string>& told) {
  if (options.team->rank() == 0) {
    for (const auto& warning : result.warnings) {
      if (!told.contains(warning)) std::cerr << concat("mobiq: warning: ", warning, "\n");
    }
    std::cout << (as_json ? json_text(result, ResultDetail::latest) + "\n" : result_text(result))
              << std::flush;
    if (result.status == Status::interrupted) {
      std::cerr << (options.output.empty()
                        ? "mobiq: interrupted; without --output there is nothing to resume\n"
                        : concat("mobiq: interrupted; go on with: mobiq resume ",
                                 shell_word(options.output), "\n"));
    }
  }
  if (result.status == Status::interrupted) return exit_interrupted;
  return result.status == Status::done ? exit_done : exit_distrusted;
}

void report_early_interruption(bool as_json) {
  Result result;
  result.status = Status::interrupted;
  if (as_json) std::cout << json_text(result, ResultDetail::latest) << "\n";
  std::cerr << "mobiq: interrupted while the model was starting; give the same command again\n";
}

/// `gather` runs on rank 0 alone.
int integrate_with(const Invocation& invocation, const std::function<Settings()>& gather) {
  Team& team = *invocation.team;
  Settings settings;
  std::string shared;
  try {
    shared = from_first_rank(team, [&] {
      settings = gather();
      complete_model_settings(settings, invocation.interrupt);
      return json_text(settings);
    });
  } catch (const ModelError&) {
    if (team.minimum(invocation.interrupt ? 0 : 1) > 0) throw;
    if (team.rank() == 0) report_early_interruption(SettingsReader(settings).flag("json"));
    return exit_interrupted;
  }
  // Rank 0 keeps its own, since JSON would mangle a file name that is not UTF-8.
  if (team.rank() > 0) settings = settings_from_json(shared);
  const SettingsReader read(settings);
  ProgressDisplay display(read, "points");
  const bool as_json = read.flag("json");
  Options options;
  Model model;
  together(team, [&] {
    options = options_from(settings, invocation);
    model = choose_model(settings, options, team);
  });
  if (options.time_limit > 0)
    options.time_limit = std::max(options.time_limit - invocation.clock.seconds(), 1e-9);
  options.on_progress = [&](const Progress& progress) { display.show(progress); };
  std::set<std::string> told;
  options.on_message = [&](const std::string& message) {
    display.tell(message);
    if (!read.flag("quiet")) told.insert(message);
  };
  const Result result = integrate(model, options);
  display.clear();
  return report(result, options, as_json, told);
}

}  // namespace

int run(const Invocation& invocation) {
  return integrate_with(invocation, [&] { return gather_settings(invocation.arguments); });
}

int resume(const Invocation& invocation) {
  return integrate_with(invocation, [&] {
    const auto& [given, files] = invocation.arguments;
    require(files.size() == 1, "name one file to resume: mobiq resume FILE.h5");
    require(!given.contains("output") && !given.contains("overwrite"),
            "resume goes on in the file that it is given; copy that first to keep it as it is");
    RunRecord record = load_run(files[0]).record;
    require(record.identity ? record.identity->empty() : !record.job.contains("callable"),
            "this run's model is a function in another program; resume it from there, with "
            "IfExists::resume");
    Settings stored = std::move(record.job);
    if (stored.contains("points-are-default")) stored.erase("points");
    forget_for_resume(stored);
    return overlaid(overlaid(stored, gather_settings({given, {}})),
                    {{"output", files}, {"resume", {"true"}}});
  });
}

}  // namespace mobiq::cli
