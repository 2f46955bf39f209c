#include "driver/resuming.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "catalogue/catalogue.hpp"
#include "catalogue/solver_files.hpp"
#include "core/require.hpp"
#include "driver/run_options.hpp"
#include "external/assembly.hpp"
#include "problem/job_options.hpp"

namespace mobiq {
namespace {

constexpr std::string_view contents_suffix = "-data";

/// The option whose file's contents are stored under `key`, or else `key` itself.
std::string option_of_key(const std::string& key) {
  return key.ends_with(contents_suffix) ? key.substr(0, key.size() - contents_suffix.size()) : key;
}

OnResume rule_for_key(const std::string& key) {
  if (key == default_points_key || key == catalogue::solver_files_key ||
      key == external::vector_sizes_key)
    return OnResume::free;
  const Option* const option = find_run_option(option_of_key(key));
  if (option == nullptr) return OnResume::fixed;
  // The contents of a file may change only if the user vouches for the model.
  const bool is_contents = option->name != key;
  return is_contents && option->on_resume != OnResume::if_same_model ? OnResume::fixed
                                                                     : option->on_resume;
}

bool may_change(const std::string& key, const SettingsReader& before, const SettingsReader& now) {
  const bool has_levels = before.has("multilevel") && before.has(key) && now.has(key);
  switch (rule_for_key(key)) {
    case OnResume::free:
    case OnResume::same_contents:
      return true;
    case OnResume::if_same_model:
      return now.has("same-model");
    case OnResume::may_add: {
      // The stored points were drawn for the groups and the observations that the run has.
      if (before.has("multilevel") || (key == "group" && before.has("sensitivity")) ||
          (key == "observe" && before.has(key)))
        return false;
      const auto asked = now.texts(key);
      return std::ranges::all_of(before.texts(key), [&](const std::string& item) {
        return std::ranges::count(asked, item) > 0;
      });
    }
    case OnResume::may_rise:
      return has_levels && now.count(key) > before.count(key);
    case OnResume::may_extend: {
      if (!has_levels) return false;
      const auto old_items = before.list(key), new_items = now.list(key);
      return new_items.size() > old_items.size() &&
             std::equal(old_items.begin(), old_items.end(), new_items.begin());
    }
    case OnResume::fixed:
      break;
  }
  return false;
}

/// Version 1 of the file mixes the identity into the options, and drops an entry that has the name
/// of an option. Such an entry cannot be compared, so only the probes can tell that it has changed.
StoredJob unmixed(const Settings& mixed, const StoredJob& wanted) {
  StoredJob job{mixed, {}};
  for (const auto& [name, values] : wanted.identity) {
    if (wanted.options.contains(name)) {
      job.identity[name] = values;
    } else {
      job.identity.insert(job.options.extract(name));
    }
  }
  return job;
}

void check_same_nodes(const Settings& stored, const Settings& wanted, const std::string& path) {
  if (!stored.contains("exact-points") && !wanted.contains("exact-points")) return;
  require(stored.contains("points") && wanted.contains("points"), "cannot resume ", in_quotes(path),
          ": a lattice for an exact number of points has no --budget. Start a new run");
  require(stored.at("points") == wanted.at("points"), "cannot take ", in_quotes(path), " from ",
          stored.at("points").at(0), " to ", wanted.at("points").at(0),
          " points: only lattices of 2^m points share their nodes. Add --replicates, or start a "
          "new run");
}

/// The calls that a stored run has made, or must make to finish the ranges that it has begun.
std::uint64_t calls_committed(const RunRecord& stored) {
  if (stored.analysis && !stored.analysis->stages.empty())
    return std::max(stored.analysis->stages.back().calls, stored.result.evaluations);
  if (!stored.stages.empty())
    return std::max(stored.stages.back().calls, stored.result.evaluations);
  if (!stored.result.plan) return stored.result.evaluations;
  const auto [points, replicates] = extent_of_run(stored.ledger);
  return stored.result.pilot_evaluations + points * replicates;
}

void check_budget_suffices(const RunRecord& stored, const Settings& wanted,
                           const std::string& path) {
  const auto budget = SettingsReader(wanted).count("budget");
  if (!budget) return;
  const auto before = SettingsReader(stored.job).count("budget");
  // A run that had no budget may be at any step, and needs room to finish that.
  const std::uint64_t least = before ? *before : 2 * calls_committed(stored);
  require(*budget >= least, "--budget counts the calls in ", in_quotes(path),
          " too, so it must be at least ", least,
          before ? "" : ", which is twice what the run has begun, to leave room for its next step",
          "; raise it, or start a new run");
}

std::set<std::string> names_in(const Settings& first, const Settings& second) {
  std::set<std::string> names;
  for (const Settings* settings : {&first, &second}) {
    for (const auto& entry : *settings) names.insert(entry.first);
  }
  return names;
}

std::string change(const std::vector<std::string>& before, const std::vector<std::string>& now) {
  const auto shown = [](const auto& values) {
    return values.empty() ? "not set" : in_quotes(joined(values, ", "));
  };
  return concat(" was ", shown(before), " and is now ", shown(now));
}

/// Describes each change that a resumed run may not make.
std::vector<std::string> forbidden_changes(const Settings& stored, const Settings& wanted) {
  const SettingsReader before(stored), now(wanted);
  std::vector<std::string> differences;
  for (const std::string& key : names_in(stored, wanted)) {
    if (before.texts(key) == now.texts(key) || may_change(key, before, now)) continue;
    differences.push_back(key.ends_with(contents_suffix)
                              ? concat("the contents of the --", option_of_key(key), " file differ")
                              : concat("--", key, change(before.texts(key), now.texts(key))));
  }
  return differences;
}

bool adds_statistics(const Settings& stored, const Settings& wanted) {
  return std::ranges::any_of(wanted, [&](const auto& entry) {
    return rule_for_key(entry.first) == OnResume::may_add &&
           entry.second.size() > SettingsReader(stored).texts(entry.first).size();
  });
}

void check_samples_serve(const RunRecord& stored, const Settings& wanted, const std::string& path) {
  if (!adds_statistics(stored.job, wanted)) return;
  require(
      !stored.job.contains("multilevel"), in_quotes(path),
      " is a multilevel run, to which no statistic can be added; start a new run that asks for it");
  std::uint64_t calls = 0;
  for (const auto& [segment, entry] : stored.ledger) calls += entry.tally.model_calls;
  const SampleLog& log = stored.samples;
  const bool is_full = log.rows.size() * (log.dim + log.outputs) > max_sample_numbers;
  require(stored.analysis || log.rows.size() >= calls || is_full, in_quotes(path),
          " has not kept its samples, so no statistic can be added; start a new run that asks for "
          "it, or one with --keep-samples or a --budget up to 1e5");
}

bool model_has_moved(const Settings& stored, const Settings& wanted) {
  return std::ranges::any_of(names_in(stored, wanted), [&](const std::string& key) {
    return rule_for_key(key) == OnResume::if_same_model &&
           SettingsReader(stored).texts(key) != SettingsReader(wanted).texts(key);
  });
}

}  // namespace

Settings settings_to_resume(const RunRecord& stored) {
  require(stored.identity ? stored.identity->empty() : !stored.job.contains("callable"),
          "this run's model is a function in another program; resume it from there, with "
          "IfExists::resume");
  Settings settings = stored.job;
  if (settings.contains(default_points_key)) settings.erase("points");
  // The user vouched for one change of the model, and not for the next.
  settings.erase("same-model");
  // Every run stores its outputs' names, but a built-in model does not take them as an option.
  if (settings.contains("model")) settings.erase("outputs");
  return settings;
}

bool only_adds_statistics(const RunRecord& stored, const Settings& wanted) {
  const Status status = stored.result.status;
  const auto is_same = [&](const char* name) {
    return SettingsReader(stored.job).texts(name) == SettingsReader(wanted).texts(name);
  };
  return (status == Status::done || status == Status::tolerance_not_met ||
          status == Status::unreliable) &&
         adds_statistics(stored.job, wanted) &&
         std::ranges::all_of(std::array{"budget", "points", "replicates", "rel-tol", "abs-tol"},
                             is_same);
}

Settings with_stored_statistics(Settings given, const Settings& stored) {
  for (auto& [name, values] : given) {
    if ((name != "quantile" && name != "probability") || !stored.contains(name)) continue;
    values.insert(values.begin(), stored.at(name).begin(), stored.at(name).end());
  }
  return given;
}

void check_same_problem(const RunRecord& stored, const StoredJob& wanted, const std::string& path) {
  const StoredJob before =
      stored.identity ? StoredJob{stored.job, *stored.identity} : unmixed(stored.job, wanted);
  check_same_nodes(before.options, wanted.options, path);
  check_budget_suffices(stored, wanted.options, path);
  check_samples_serve(stored, wanted.options, path);
  std::vector<std::string> differences = forbidden_changes(before.options, wanted.options);
  for (const std::string& name : names_in(before.identity, wanted.identity)) {
    const auto was = SettingsReader(before.identity).texts(name),
               is = SettingsReader(wanted.identity).texts(name);
    if (was != is)
      differences.push_back(concat(in_quotes(name), " in the model's identity", change(was, is)));
  }
  const bool model_moved = model_has_moved(before.options, wanted.options);
  require(differences.empty(), in_quotes(path),
          " holds a different problem: ", joined(differences, "; "),
          ". Resume with the same settings, or start a new run with another --output",
          model_moved ? ". If the model still gives the same values, add --same-model" : "");
}

}  // namespace mobiq
