#include <iostream>
#include <set>

#include "catalogue/catalogue.hpp"
#include "cli/commands/commands.hpp"
#include "cli/settings/inputs.hpp"
#include "cli/terminal/printing.hpp"
#include "cli/terminal/progress.hpp"
#include "cli/terminal/watchdog.hpp"
#include "core/host.hpp"
#include "core/require.hpp"
#include "driver/run_job.hpp"
#include "driver/run_options.hpp"
#include "store/json.hpp"

namespace mobiq::cli {
namespace {

/// The program runs no destructors at its end, so it need not wait longer for a slow call of the
/// model.
constexpr double default_stop_grace = 2;

Options options_from(const Settings& settings, const Invocation& invocation) {
  Options options = options_from_settings(settings);
  options.team = invocation.team;
  options.interrupt = &invocation.interrupt;
  options.stop_grace = options.stop_grace.value_or(default_stop_grace);
  return options;
}

catalogue::Host model_host(const Team& team) {
  return {
      .task = static_cast<unsigned>(team.rank()),
      .tasks = static_cast<unsigned>(team.size()),
      .on_notice =
          [](const std::string& notice) { std::cerr << concat("mobiq: warning: ", notice, "\n"); },
      .on_starting =
          [](bool starting) { enter(starting ? Phase::starting_model : Phase::preparing); }};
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

Watch watch_of(const Settings& settings, double elapsed) {
  const SettingsReader read(settings);
  return {read.number("time-limit").value_or(0),
          elapsed,
          read.number("stop-grace").value_or(default_stop_grace),
          read.flag("json"),
          read.text("output").value_or(""),
          read.number("rank-timeout").value_or(Options{}.rank_timeout)};
}

/// The ranks started at different times, and the others must not end the job before rank 0 does.
void watch_by_the_first_rank(const Settings& settings, const Invocation& invocation) {
  Team& team = *invocation.team;
  const std::string elapsed = team.broadcast(exact_text(invocation.clock.seconds()), 0);
  Watch watch = watch_of(settings, parse_number(elapsed).value_or(0));
  watch.first_host = team.broadcast(host_name(), 0);
  watch.team = invocation.team;
  set_watch(watch);
}

/// `gather` runs on rank 0 alone.
int integrate_with(const Invocation& invocation, const std::function<Settings()>& gather) {
  Team& team = *invocation.team;
  Settings settings;
  std::string shared;
  try {
    shared = from_first_rank(team, [&] {
      settings = gather();
      set_watch(watch_of(settings, invocation.clock.seconds()));
      catalogue::Host host = model_host(team);
      host.interrupt = &invocation.interrupt;
      catalogue::complete_model_settings(settings, host);
      if (SettingsReader(settings).flag("dry-run"))
        catalogue::dry_run(settings, host,
                           [](const std::string& text) { std::cout << text << std::flush; });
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
  if (read.flag("dry-run")) return exit_done;
  watch_by_the_first_rank(settings, invocation);
  ProgressDisplay display(read, "points");
  const bool as_json = read.flag("json");
  Options options;
  Model model;
  together(team, [&] {
    options = options_from(settings, invocation);
    model = catalogue::model_from_settings(settings, options, model_host(team));
  });
  enter(Phase::running);
  if (options.time_limit > 0)
    options.time_limit = std::max(options.time_limit - invocation.clock.seconds(), 1e-9);
  options.on_progress = [&](const Progress& progress) { display.show(progress); };
  std::set<std::string> told;
  options.on_message = [&](const std::string& message) {
    display.tell(message);
    if (!read.flag("quiet")) told.insert(message);
  };
  const Result result = run_job(model, options);
  enter(Phase::printing);
  display.clear();
  return report(result, options, as_json, told);
}

}  // namespace

int run(const Invocation& invocation) {
  return integrate_with(invocation, [&] { return settings_of_run(invocation.arguments); });
}

int resume(const Invocation& invocation) {
  return integrate_with(invocation, [&] { return settings_of_resumed_run(invocation.arguments); });
}

}  // namespace mobiq::cli
