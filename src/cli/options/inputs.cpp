#include "cli/options/inputs.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iostream>

#include "cli/external_settings.hpp"
#include "cli/options/amounts.hpp"
#include "cli/pde_settings.hpp"
#include "cli/terminal/output_file.hpp"
#include "core/input/moment_tables.hpp"
#include "core/input/settings_reader.hpp"
#include "core/input/text_file.hpp"
#include "core/require.hpp"
#include "mobiq/driver/integrate.hpp"
#include "mobiq/rule_files/rule_file.hpp"
#include "problem/covariance.hpp"
#include "store/json.hpp"

namespace mobiq::cli {
namespace {

namespace fs = std::filesystem;

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

bool names_rule_family(const std::string& rule) {
  const std::string name = lower_case(rule);
  return name == "auto" || name == "lattice" || name == "net";
}

Settings read_job(const std::string& path) {
  Settings settings = parse_job(read_text_file(path, "job file"), path);
  // A file that the job names may be in the working folder or beside the job file.
  for (const std::string name : {"rule", "covariance", "mean", "plan", "modes", "plugin"}) {
    if (!settings.contains(name)) continue;
    for (std::string& value : settings[name]) {
      const fs::path beside = fs::path(path).parent_path() / value;
      const bool names_file = name == "mean" ? !parse_number(value) : !names_rule_family(value);
      if (!names_file || !is_there(beside)) continue;
      std::error_code ignored;
      require(!is_there(value) || fs::equivalent(value, beside, ignored), "job file ",
              in_quotes(path), ": ", in_quotes(value),
              " is both beside it and in the working folder; give the full path of one");
      value = beside;
    }
  }
  return settings;
}

std::vector<std::string> texts_of(const std::vector<double>& values) {
  std::vector<std::string> texts(values.size());
  std::ranges::transform(values, texts.begin(), exact_text);
  return texts;
}

NamedNumbers read_covariance(const std::string& path) {
  const std::string source = "the covariance file " + in_quotes(path);
  return covariance_from(
      parse_number_table(read_text_file(path, "covariance file"), source, max_covariance_dim),
      source);
}

/// The covariance is empty if none was given.
NamedNumbers read_mean(const std::string& path, const NamedNumbers& covariance) {
  const std::string source = "the mean file " + in_quotes(path);
  const auto dim = static_cast<std::size_t>(std::lround(std::sqrt(covariance.values.size())));
  NamedNumbers mean =
      mean_from(parse_number_table(read_text_file(path, "mean file"), source, max_covariance_dim),
                source, dim, covariance.names);
  if (dim > 1 && covariance.names.empty() && !mean.names.empty()) {
    std::cerr << concat("mobiq: warning: the covariance has no names to match those of ", source,
                        ", which is taken in its own order: ", in_quotes(joined(mean.names, ", ")),
                        "\n");
  }
  return mean;
}

void inline_rule(const std::string& path, Settings& settings) {
  require(is_there(path), "--rule ", in_quotes(path),
          " is neither auto, lattice nor net, nor a file that exists");
  settings["rule-data"] = {json_text(read_rule_file(path))};
  settings.erase("rule");
}

void inline_files(Settings& settings) {
  const SettingsReader read(settings);
  if (const auto rule = read.text("rule"); rule && !names_rule_family(*rule))
    inline_rule(*rule, settings);
  NamedNumbers covariance;
  if (const auto path = read.text("covariance")) {
    covariance = read_covariance(*path);
    settings["covariance-data"] = texts_of(covariance.values);
    settings.erase("covariance");
  }
  if (read.has("mean")) {
    const auto items = read.list("mean");
    // The name of a file may have blanks, and start with a number.
    if (!parse_number(items[0]) ||
        (items.size() > 1 && !parse_number(items.back()) && is_there(read.texts("mean")[0])))
      settings["mean"] = texts_of(read_mean(*read.text("mean"), covariance).values);
  }
  if (const auto path = read.text("plan")) {
    const Result earlier = read_result(*path);
    require(earlier.plan.has_value(), in_quotes(*path),
            " has no plan yet; resume it until its pilot ends");
    settings["plan-data"] = {json_text(*earlier.plan)};
    settings.erase("plan");
  }
  if (read.has("weight-expr")) {
    require(!read.has("weight"),
            "give --weight or --weight-expr; to mix them, write --weight 'normal,expr(...)'");
    for (const auto& formula : read.texts("weight-expr")) {
      // On its own first, so that an error speaks of the formula as the user wrote it.
      Weight::formula(formula);
      settings["weight"].push_back(concat("expr(", formula, ")"));
    }
    settings.erase("weight-expr");
  }
}

/// A plan may come from the run's own file, which then keeps it.
void protect_inputs(const SettingsReader& read, std::vector<std::string> paths) {
  for (const std::string name : {"rule", "covariance", "mean", "modes", "plugin"})
    std::ranges::copy_if(read.texts(name), std::back_inserter(paths), is_there);
  for (const std::string& output : read.texts("output")) {
    for (const std::string& path : paths) require_different_files(path, output);
  }
}

/// Those of a random field that `over` replaces by another kind.
void drop_field_options(Settings& under, const Settings& over) {
  const auto kind = [](const Settings& settings) {
    return settings.contains("modes")
               ? "modes"
               : lower_case(SettingsReader(settings).text("random-field").value_or("sine"));
  };
  if ((!over.contains("modes") && !over.contains("random-field")) || kind(under) == kind(over))
    return;
  for (const char* name :
       {"modes", "random-field", "decay", "matern-length", "matern-smoothness", "matern-variance"})
    under.erase(name);
  if (kind(over) == "matern") under.erase("amplitude");
}

}  // namespace

Settings overlaid(Settings under, const Settings& over) {
  static const std::vector<std::vector<std::string>> alternatives{
      {"expr", "model", "plugin", "exec", "umbridge"},
      {"weight", "weight-expr", "covariance", "covariance-data"},
      {"rule", "rule-data"},
      {"overwrite", "resume"}};
  for (const auto& names : alternatives) {
    if (std::none_of(names.begin(), names.end(),
                     [&](const auto& name) { return over.contains(name); }))
      continue;
    for (const auto& name : names) under.erase(name);
  }
  // An option goes with the one that it served.
  const auto drop = [&](const OptionGroup& group) {
    for (const Option& option : group.options) under.erase(std::string(option.name));
  };
  const bool external =
      over.contains("plugin") || over.contains("exec") || over.contains("umbridge");
  if (over.contains("expr") || external) drop(pde_options());
  if (over.contains("expr") || over.contains("model")) drop(external_options());
  if (over.contains("weight") || over.contains("weight-expr")) under.erase("mean");
  drop_field_options(under, over);
  for (const auto& [name, values] : over) under[name] = values;
  return under;
}

Settings gather_settings(const Arguments& arguments) {
  require(arguments.files.size() <= 1, "only one job file can be given, not ",
          in_quotes(joined(arguments.files, " ")), "; a formula or list with spaces needs quotes");
  Settings settings = overlaid(arguments.files.empty() ? Settings{} : read_job(arguments.files[0]),
                               arguments.settings);
  check_amounts(settings);
  split_output_names(settings);
  protect_inputs(SettingsReader(settings), arguments.files);
  inline_files(settings);
  return settings;
}

}  // namespace mobiq::cli
