#include "cli/program.hpp"

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <thread>

#include "cli/options/help.hpp"
#include "cli/terminal/signals.hpp"
#include "cli/terminal/watchdog.hpp"
#include "core/failure.hpp"
#include "core/input/settings_reader.hpp"
#include "core/require.hpp"
#include "parallel/launch.hpp"

namespace mobiq::cli {
namespace {

/// The answer to a request for help or the version, which needs no MPI.
std::optional<std::string> information(const std::vector<std::string>& words,
                                       const CommandEntry* entry) {
  const auto has = [&](std::string_view word) {
    return std::find(words.begin(), words.end(), word) != words.end();
  };
  if (has("--version")) return version_text();
  if (words.size() == 1 && has("--man-page")) return man_page();
  if (!has("--help") && !has("-h") && (words.empty() || words[0] != "help")) return std::nullopt;
  return entry ? help_of(*entry) : overview();
}

int complain(bool aloud) {
  const Failure failure = Failure::current();
  if (aloud) std::cerr << concat("mobiq: error: ", failure.message, "\n");
  return failure.kind == Failure::Kind::input ? exit_bad_input : exit_failure;
}

int carry_out(const CommandEntry* entry, const std::vector<std::string>& words,
              const std::shared_ptr<Team>& team, const Stopwatch& clock) {
  try {
    require(!words.empty(), "no command was given\n\n", overview());
    require(entry != nullptr, in_quotes(words[0]), " is not a command; see 'mobiq --help'");
    Arguments arguments;
    together(*team, [&] {
      arguments = parse_arguments(entry->command, {words.begin() + 1, words.end()});
    });
    const int code = entry->carry_out({arguments, team, interrupt_flag(), clock});
    if (!std::cout.flush())
      throw SystemError("cannot write to standard output; check the disk's free space");
    return code;
  } catch (...) {
    enter(Phase::printing);
    return complain(team->rank() == 0);
  }
}

/// MPI's own start waits for every rank, so the command line's time limit must hold before it.
void watch_from_the_start(const CommandEntry& entry, const std::vector<std::string>& words,
                          const Launcher& launcher) {
  catch_signals();
  start_watchdog(launcher.task, launcher.offers_mpi && launcher.tasks > 1);
  try {
    const Settings given =
        parse_arguments(entry.command, {words.begin() + 1, words.end()}).settings;
    const SettingsReader read(given);
    set_watch({.limit = read.number("time-limit").value_or(0), .as_json = read.flag("json")});
  } catch (const InputError&) {
    // One rank says what is wrong, once MPI has started.
  }
}

int start(const std::vector<std::string>& words) {
  const Stopwatch clock;
  const CommandEntry* entry = nullptr;
  const std::size_t name_at = words.size() > 1 && words[0] == "help" ? 1 : 0;
  for (const auto& candidate : commands()) {
    if (!words.empty() && words[name_at] == candidate.name) entry = &candidate;
  }
  Launcher launcher = detect_launcher();
  if (const auto answer = information(words, entry)) {
    if (launcher.task == 0) std::cout << *answer;
    return exit_done;
  }
  if (entry && entry->is_parallel()) watch_from_the_start(*entry, words, launcher);
  if (entry && !entry->is_parallel()) {
    // A task's script may run such a command after the others have gone, so it starts no MPI.
    if (launcher.offers_mpi && launcher.task > 0) return exit_done;
    launcher = {};
  }
  try {
    const World world(launcher);
    const int code = carry_out(entry, words, world.team(), clock);
    std::cout.flush();
    leave_soon(code);
    if (world.team()->is_abandoned()) {
      end_launcher_soon();
      abort_mpi(code);
    }
    return code;
  } catch (...) {
    // The first task to exit may end the job, so the one that explains goes first.
    if (launcher.task > 0) std::this_thread::sleep_for(std::chrono::milliseconds(500));
    return complain(launcher.task == 0);
  }
}

}  // namespace

void run_program(const std::vector<std::string>& words) {
  const int code = start(words);
  std::cout.flush();
  std::fflush(nullptr);
  // A thread may still be inside a slow model, so static objects must stay.
  std::_Exit(code);
}

}  // namespace mobiq::cli
