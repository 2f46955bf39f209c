#include "cli/settings/named_files.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iostream>
#include <set>

#include "cli/options/option_table.hpp"
#include "cli/terminal/output_file.hpp"
#include "core/input/moment_tables.hpp"
#include "core/input/text_file.hpp"
#include "core/require.hpp"
#include "driver/run_job.hpp"
#include "mobiq/rule_files/rule_file.hpp"
#include "problem/job_options.hpp"
#include "problem/variables/covariance.hpp"
#include "store/json.hpp"

namespace mobiq::cli {
namespace {

namespace fs = std::filesystem;

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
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

std::vector<double> read_correlation(const std::string& path,
                                     const std::vector<std::string>& variables) {
  const std::string source = "the correlation file " + in_quotes(path);
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const std::string& text : variables)
    names.emplace_back(trimmed(text.substr(0, text.find('~'))));
  require(names.size() <= max_covariance_dim, "--correlation is limited to ", max_covariance_dim,
          " variables");
  const std::string text = read_text_file(path, "correlation file");
  NamedNumbers matrix =
      covariance_from(parse_number_table(text, source, max_covariance_dim), source);
  // NumPy writes a heading as a comment.
  for (std::string_view rest = text; matrix.names.empty() && !rest.empty();) {
    const std::string_view line = trimmed(take_line(rest));
    if (!line.starts_with('#')) continue;
    const auto words = split_list(line.substr(1));
    if (std::set(words.begin(), words.end()).size() * words.size() == matrix.values.size() &&
        std::ranges::all_of(words,
                            [&](const auto& word) { return std::ranges::count(names, word) > 0; }))
      matrix.names = words;
  }
  return correlation_of(matrix, names, source);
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

}  // namespace

void find_files_beside(const std::string& job_path, Settings& settings) {
  for (const Option& option : options_of(run_command)) {
    const std::string& name = option.name;
    if (!option.has(names_file) || !settings.contains(name)) continue;
    for (std::string& value : settings[name]) {
      const fs::path beside = fs::path(job_path).parent_path() / value;
      const bool is_path = name == "mean" ? !parse_number(value) : !names_rule_family(value);
      if (!is_path || !is_there(beside)) continue;
      std::error_code ignored;
      require(!is_there(value) || fs::equivalent(value, beside, ignored), "job file ",
              in_quotes(job_path), ": ", in_quotes(value),
              " is both beside it and in the working folder; give the full path of one");
      value = beside;
    }
  }
}

void protect_inputs(const Settings& settings, std::vector<std::string> paths) {
  const SettingsReader read(settings);
  for (const Option& option : options_of(run_command)) {
    // A plan may come from the run's own file, which then keeps it.
    if (option.has(names_file) && option.name != "plan")
      std::ranges::copy_if(read.texts(option.name), std::back_inserter(paths), is_there);
  }
  for (const std::string& output : read.texts("output")) {
    for (const std::string& path : paths) require_different_files(path, output);
  }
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
  if (const auto path = read.text("correlation")) {
    settings["correlation-data"] = texts_of(read_correlation(*path, read.texts("variable")));
    settings.erase("correlation");
  }
  if (read.has("mean")) {
    const auto items = read.list("mean");
    // The name of a file may have blanks, and start with a number.
    if (!parse_number(items[0]) ||
        (items.size() > 1 && !parse_number(items.back()) && is_there(read.texts("mean")[0])))
      settings["mean"] = texts_of(read_mean(*read.text("mean"), covariance).values);
  }
  if (const auto path = read.text("plan")) {
    const Result earlier = stored_result(*path);
    require(earlier.plan.has_value(), in_quotes(*path),
            " has no plan yet; resume it until its pilot ends");
    settings["plan-data"] = {json_text(*earlier.plan)};
    settings.erase("plan");
  }
}

}  // namespace mobiq::cli
