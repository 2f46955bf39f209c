#include "cli/external_settings.hpp"

#include <algorithm>
#include <cmath>
#include <iostream>

#include "cli/terminal/signals.hpp"
#include "core/input/settings_reader.hpp"
#include "core/require.hpp"
#include "driver/job_settings.hpp"
#include "external/assembly.hpp"
#include "mobiq/external/external.hpp"
#include "problem/problem.hpp"
#include "store/json.hpp"

namespace mobiq::cli {
namespace {

/// Gathered and stored settings have one name in each value.
std::vector<std::string> output_names(const SettingsReader& read) {
  auto names = read.texts("outputs");
  if (names.size() != 1 || !parse_count(names[0])) return names;
  return external::numbered_outputs(*read.count("outputs", 1, max_external_outputs));
}

bool starts_with_quote(std::string_view text) {
  return text.starts_with('"') || text.starts_with('\'');
}

bool is_in_quotes(std::string_view text) {
  return text.size() > 2 && starts_with_quote(text) && text.back() == text.front();
}

/// Blanks separate names only in a list without commas or semicolons, and outside quotes.
std::vector<std::string> names_in_list(const std::string& list) {
  const bool has_commas = split_list(concat("f ", list, " f"), ",;").size() > 1;
  std::vector<std::string> names;
  for (std::string& piece : split_list(list, has_commas ? ",;\t" : " \t")) {
    if (!has_commas && !names.empty() && starts_with_quote(names.back()) &&
        !is_in_quotes(names.back())) {
      names.back() += " " + piece;
    } else {
      names.push_back(std::move(piece));
    }
  }
  for (std::string& name : names) {
    if (is_in_quotes(name)) name = name.substr(1, name.size() - 2);
  }
  return names;
}

ExternalOptions external_options_from(const SettingsReader& read, const Job& job) {
  ExternalOptions options;
  options.dim = stated_dim(job);
  options.outputs = output_names(read);
  options.config = read.text("model-config").value_or("");
  options.levels = read.numbers("levels");
  options.level_order = read.number("level-order").value_or(options.level_order);
  options.cost = read.numbers("model-cost");
  options.timeout = read.number("model-timeout").value_or(0);
  options.retries =
      static_cast<unsigned>(read.count("retries", 0, max_retries).value_or(options.retries));
  options.same_model = read.flag("same-model");
  options.on_notice = [](const std::string& notice) {
    std::cerr << concat("mobiq: warning: ", notice, "\n");
  };
  return options;
}

void refuse_idle_options(const SettingsReader& read) {
  for (const std::string name : {"model-name", "level-key"})
    require(!read.has(name) || read.has("umbridge"), "--", name, " belongs to --umbridge; drop it");
  for (const std::string name : {"level-order", "level-key"})
    require(!read.has(name) || read.has("levels"), "--", name, " needs --levels");
  require(!read.has("model-folder") || !read.has("umbridge"),
          "--model-folder belongs to --plugin or --exec; drop it");
}

/// The remaining corrections are summed as a geometric series, which those of 10, 20, 30 are not.
void require_geometric_levels(const std::vector<double>& levels) {
  bool counts = true, geometric = true;
  double last_step = 0;
  for (std::size_t l = 1; l < levels.size(); ++l) {
    const double step = std::log(levels[l] / levels[l - 1]);
    counts = counts && levels[l] - levels[l - 1] == 1 && levels[0] < 16;
    geometric = geometric && std::abs(step) > std::log(1.3) && (l == 1 || step / last_step > 0.8);
    last_step = step;
  }
  require(counts || geometric,
          "--multilevel needs each level to refine the one before by about the same factor, 1.3 or "
          "more. Make --levels sizes such as 10,20,40, or numbers of refinements such as 0,1,2");
}

/// Near the middle of the weights, but not at it, where a model might be singular.
std::vector<double> trial_point(const Job& job) {
  if (stated_dim(job) == 0) return {};
  const Problem problem = make_problem(job, 0, {"f"});
  const std::size_t dim = problem.dim;
  std::vector<double> point(dim);
  for (std::size_t j = 0; j < dim; ++j) {
    const double offset = std::fmod(static_cast<double>(j + 1) * std::sqrt(0.5), 1) / 10;
    point[j] = problem.density(j).location + problem.density(j).scale * offset;
  }
  if (problem.factor.empty()) return point;
  std::vector<double> correlated = problem.mean;
  for (std::size_t entry = 0; entry < dim * dim; ++entry)
    correlated[entry / dim] += problem.factor[entry] * point[entry % dim];
  return correlated;
}

Model own_model(const SettingsReader& read, const Job& job, const ExternalOptions& options,
                int task, int tasks) {
  const bool needs_trial = read.has("exec") && options.outputs.empty();
  const auto point = needs_trial ? trial_point(job) : std::vector<double>{};
  // A model that is starting is stopped in good order.
  set_preparing(false);
  const std::string folder = read.text("model-folder").value_or("");
  if (const auto path = read.text("plugin")) return plugin_model({*path, folder}, options);
  if (const auto command = read.text("exec"))
    return program_model({*command, folder, point}, options);
  return umbridge_model({read.list("umbridge"), read.text("model-name").value_or(""),
                         read.text("level-key").value_or("level"), static_cast<unsigned>(task),
                         static_cast<unsigned>(tasks)},
                        options);
}

}  // namespace

OptionGroup external_options() {
  constexpr unsigned run = run_command, runs = run | resume_command;
  // clang-format off
  return {"Your own model", {
    {"plugin", "LIB.so", run, "a shared library with mobiq's C interface"},
    {"exec", "CMD", run, "a program that answers each line of d numbers with a line of outputs"},
    {"umbridge", "URL", runs, "a UM-Bridge server; repeat for several"},
    {"outputs", "NAMES", run, "their names, with commas between, or how many (default: ask the model)"},
    {"model-config", "TEXT", run, "passed to the model; for a server, a JSON object"},
    {"model-name", "NAME", run, "which of a server's models"},
    {"model-folder", "DIR", run, "where a plugin or program runs (default: here)"},
    {"model-cost", "SECONDS", run, "about what a point takes, for the plan; one, or one for each level"},
    {"model-timeout", "SECONDS", runs, "the most that a point may take (default: no limit)"},
    {"retries", "K", runs, "of a point at which the model fails (default 2)"},
    {"same-model", "", runs, "resume although the command, folder or plugin file has changed"},
    {"levels", "L,L,...", run, "a number for each of the model's levels, the coarsest first"},
    {"level-order", "P", run, "the error falls by at most 2^P from level to level (default 2)"},
    {"level-key", "KEY", run, "the entry of a server's config that holds the level (default level)"}}};
  // clang-format on
}

void split_output_names(Settings& given) {
  if (!given.contains("outputs")) return;
  std::vector<std::string> names;
  for (const std::string& list : given["outputs"])
    std::ranges::move(names_in_list(list), std::back_inserter(names));
  require(!names.empty(), "--outputs needs a value");
  given["outputs"] = std::move(names);
}

void forget_for_resume(Settings& stored) {
  // A promise is made for one change.
  stored.erase("same-model");
  // Every run stores its outputs' names.
  if (!stored.contains("plugin") && !stored.contains("exec") && !stored.contains("umbridge"))
    stored.erase("outputs");
}

void complete_external_settings(Settings& settings, const std::atomic<bool>& interrupt) {
  const SettingsReader read(settings);
  refuse_idle_options(read);
  const Job job = job_from_settings(settings);
  ExternalOptions options = external_options_from(read, job);
  options.interrupt = &interrupt;
  if (job.multilevel) require_geometric_levels(options.levels);
  const Model model = own_model(read, job, options, 0, 1);
  set_preparing(true);
  Settings found = model.identity;
  found["dim"] = {concat(model.dim)};
  found["outputs"] = model.outputs;
  // The other ranks and the file get the settings as JSON, which would change such bytes.
  const Settings passed_on = settings_from_json(json_text(found));
  for (const auto& [name, values] : found) {
    require(passed_on.at(name) == values, "--", name, " is ", in_quotes(joined(values, ", ")),
            ", which is not UTF-8; rename it");
    settings[name] = values;
  }
}

Model external_model_from(const Settings& settings, const Job& job, int task, int tasks) {
  const SettingsReader read(settings);
  ExternalOptions options = external_options_from(read, job);
  options.inspect = false;
  Model model = own_model(read, job, options, task, tasks);
  if (!read.flag("multilevel")) model.coarser_levels.clear();
  return model;
}

}  // namespace mobiq::cli
