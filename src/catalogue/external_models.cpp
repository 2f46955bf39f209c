#include "catalogue/external_models.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "catalogue/field_at.hpp"
#include "catalogue/function_model.hpp"
#include "catalogue/random_field.hpp"
#include "catalogue/solver_files.hpp"
#include "core/columns.hpp"
#include "core/require.hpp"
#include "external/assembly.hpp"
#include "external/command/dry_run.hpp"
#include "mobiq/external/external.hpp"
#include "problem/variables/variables.hpp"
#include "store/job_settings.hpp"
#include "store/json.hpp"

namespace mobiq::catalogue {
namespace {

/// The inspection passes on under this key how often it has called the model.
constexpr const char* calls_made_key = "calls-made";

OptionGroup external_options() {
  using enum OnResume;
  // clang-format off
  return {"Your own model", {
    {"command", "CMD", "a solver that runs once for each point, in a fresh folder",
     if_same_model, holds_semicolons},
    {"template", "FILE", "is copied there with {{NAME}}, {{formula}} or {{formula:12.5e}} filled in; repeat for more",
     if_same_model, names_file},
    {"link", "PATH", "a further file or folder that the command reads; repeat for more",
     if_same_model, names_file},
    {"copy", "PATH", "the same, for one that it writes to",
     if_same_model, names_file},
    {"result", "FILE", "where the command leaves the outputs (default: its standard output)",
     if_same_model},
    {"extract", "'NAME=REGEX'", "an output is the first group of the last match; repeat for more",
     if_same_model, holds_semicolons},
    {"success", "REGEX", "a result that does not match is a failure",
     free, holds_semicolons},
    {"scratch", "DIR", "where the points' folders are made, such as '$TMPDIR' (default: --model-folder)",
     free},
    {"dry-run", "", "solve once, and show the filled templates and what was extracted"},
    {"plugin", "LIB.so", "a shared library with mobiq's C interface",
     if_same_model, names_file},
    {"exec", "CMD", "a program that answers each line of d numbers with a line of outputs",
     if_same_model, holds_semicolons},
    {"umbridge", "URL", "a UM-Bridge server; repeat for several",
     free, is_list},
    {"field-at", "FILE", "points at which the model gets a random field's values, after any named variables; one file, or one for each level",
     same_contents, names_file},
    {"outputs", "NAMES", "their names, with commas between, or how many (default: ask the model)",
     fixed, is_list | holds_semicolons},
    {"model-config", "TEXT", "passed to the model; for a server, a JSON object",
     fixed, holds_semicolons},
    {"model-name", "NAME", "which of a server's models"},
    {"model-folder", "DIR", "where a plugin or program runs, or a command's failures are kept (default: here)",
     if_same_model},
    {"model-cost", "SECONDS", "about what a point takes, for the plan; one, or one for each level",
     fixed, is_list | holds_semicolons},
    {"model-timeout", "SECONDS", "the most that a point may take (default: no limit)",
     free},
    {"retries", "K", "of a point at which the model fails (default 2)",
     free},
    {"same-model", "", "resume although the command, folder or plugin file has changed",
     free},
    {"levels", "L,L,...", "a number for each of the model's levels, the coarsest first",
     may_extend, is_list | holds_semicolons},
    {"level-order", "P", "the error falls by at most 2^P from level to level (default 2)"},
    {"level-key", "KEY", "the entry of a server's config that holds the level (default level)"}}};
  // clang-format on
}

/// Gathered and stored settings have one name in each value.
std::vector<std::string> output_names(const SettingsReader& read) {
  auto names = read.texts("outputs");
  if (names.size() != 1 || !parse_count(names[0])) return names;
  return external::numbered_outputs(*read.count("outputs", 1, max_external_outputs));
}

ExternalOptions external_options_from(const SettingsReader& read, const Job& job,
                                      const Host& host) {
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
  options.on_notice = host.on_notice;
  return options;
}

void refuse_idle_options(const SettingsReader& read) {
  for (const std::string name : {"model-name", "level-key"})
    require(!read.has(name) || read.has("umbridge"), "--", name, " belongs to --umbridge; drop it");
  for (const std::string name :
       {"template", "link", "copy", "result", "extract", "success", "scratch", "dry-run"})
    require(!read.has(name) || read.has("command"), "--", name, " belongs to --command; drop it");
  for (const std::string name : {"level-order", "level-key"})
    require(!read.has(name) || read.has("levels"), "--", name, " needs --levels");
  require(!read.has("model-folder") || !read.has("umbridge"),
          "--model-folder belongs to --plugin or --exec, or to --command; drop it");
}

/// A multilevel run sums the corrections beyond its finest level as a geometric series. Those of
/// the sizes 10, 20, 30 are not one, so such levels are refused.
void require_geometric_levels(const std::vector<double>& levels) {
  // Consecutive numbers from this one up are more likely sizes than numbers of refinements.
  constexpr double least_size = 16;
  // With a smaller ratio, the corrections fall too slowly for their sum to be estimated.
  constexpr double least_ratio = 1.3;
  // The logarithm of the ratio may fall to this share of the last, since sizes are rounded.
  constexpr double least_step_share = 0.8;
  bool counts = true, geometric = true;
  double last_step = 0;
  for (std::size_t l = 1; l < levels.size(); ++l) {
    const double step = std::log(levels[l] / levels[l - 1]);
    counts = counts && levels[l] - levels[l - 1] == 1 && levels[0] < least_size;
    geometric = geometric && std::abs(step) > std::log(least_ratio) &&
                (l == 1 || step / last_step > least_step_share);
    last_step = step;
  }
  require(counts || geometric,
          "--multilevel needs each level to refine the one before by about the same factor, 1.3 or "
          "more. Make --levels sizes such as 10,20,40, or numbers of refinements such as 0,1,2");
}

/// The first point is near the middle of the weights, but not at it, where a model might be
/// singular. Its offsets are the fractional parts of j / √2, in tenths of the scale, so no two are
/// equal. The others are spread over one scale around the middle.
std::vector<std::vector<double>> trial_points(const Job& job, std::size_t count) {
  if (stated_dim(job) == 0) return {};
  const Problem problem = make_problem(job, 0, {"f"});
  const std::size_t dim = problem.dim;
  const Columns germs(dim, count), spare(dim, count);
  for (std::size_t j = 0; j < dim; ++j) {
    for (std::size_t i = 0; i < count; ++i) {
      const double step = static_cast<double>(i) / static_cast<double>(count);
      const double part = std::fmod(static_cast<double>(j + 1) * std::sqrt(0.5) + step, 1);
      germs[j][i] = problem.density(j).location +
                    problem.density(j).scale * (i == 0 ? part / 10 : part - 0.5);
    }
  }
  const Nodes nodes = model_variables(problem, germs.values(count), spare.values(count));
  std::vector points(count, std::vector<double>(dim));
  for (std::size_t j = 0; j < dim; ++j) {
    for (std::size_t i = 0; i < count; ++i) points[i][j] = nodes[j][i];
  }
  return points;
}

/// What the user's model is given at each point.
struct Inputs {
  /// They are empty if the variables have none.
  std::vector<std::string> names;
  std::size_t field_values = 0;
};

Inputs inputs_of(const Job& job) {
  Inputs inputs;
  for (const Variable& variable : job.variables) inputs.names.push_back(variable.name);
  return inputs;
}

/// The field is 0 at these.
std::vector<std::vector<double>> trial_inputs(const Job& job, const Inputs& inputs,
                                              std::size_t count) {
  if (inputs.field_values == 0) return trial_points(job, count);
  const std::size_t named = inputs.names.size() - inputs.field_values;
  auto points = named > 0 ? trial_points(job, count) : std::vector<std::vector<double>>(count);
  for (std::vector<double>& point : points) {
    point.resize(named);
    point.resize(inputs.names.size());
  }
  return points;
}

Command command_from(const SettingsReader& read, const Job& job, const Inputs& inputs) {
  constexpr std::size_t points_to_check_formats = 16;
  Command command{.command = read.text("command").value_or(""),
                  .templates = read.texts("template"),
                  .links = read.texts("link"),
                  .copies = read.texts("copy"),
                  .result = read.text("result").value_or(""),
                  .extractions = read.texts("extract"),
                  .success = read.text("success").value_or(""),
                  .variables = inputs.names,
                  .folder = read.text("model-folder").value_or(""),
                  .scratch = read.text("scratch").value_or(""),
                  .trial_points = trial_inputs(job, inputs, points_to_check_formats),
                  .field_values = inputs.field_values};
  return command;
}

Model start_model(const SettingsReader& read, const ExternalOptions& options,
                  const std::vector<double>& point, const Host& host) {
  const std::string folder = read.text("model-folder").value_or("");
  if (const auto path = read.text("plugin")) return plugin_model({*path, folder}, options);
  if (const auto command = read.text("exec"))
    return program_model({*command, folder, point}, options);
  std::vector<std::string> sizes = read.texts(external::vector_sizes_key);
  // With a field, each level is a model of its own.
  if (const auto levels = read.numbers("levels");
      sizes.size() == levels.size() && options.levels.size() < levels.size())
    sizes = {sizes[std::ranges::find(levels, options.levels[0]) - levels.begin()]};
  return umbridge_model({read.list("umbridge"), read.text("model-name").value_or(""),
                         read.text("level-key").value_or("level"), host.task, host.tasks, sizes},
                        options);
}

Model model_of_inputs(const SettingsReader& read, const Job& job, const Inputs& inputs,
                      const ExternalOptions& options, const Host& host) {
  if (read.has("command")) return command_model(command_from(read, job, inputs), options);
  const bool needs_trial =
      (read.has("exec") || read.has(function_key)) && options.outputs.empty() && options.dim > 0;
  const auto point = needs_trial ? trial_inputs(job, inputs, 1)[0] : std::vector<double>{};
  if (read.has(function_key)) return function_model(read, host, options, point);
  if (host.on_starting) host.on_starting(true);
  Model model = start_model(read, options, point, host);
  if (host.on_starting) host.on_starting(false);
  return model;
}

/// Calls `make` for the model's inputs, which with a field is once for each level.
Model for_inputs(const SettingsReader& read, const Job& job, const ExternalOptions& options,
                 const std::function<Model(const ExternalOptions&, const Inputs&)>& make) {
  if (!read.has("field-at")) return make(options, inputs_of(job));
  return model_with_field(
      read, options, [&](const ExternalOptions& of_level, const std::vector<std::string>& names) {
        return make(
            of_level,
            {names, static_cast<std::size_t>(std::ranges::count_if(names, is_field_variable))});
      });
}

Model own_model(const SettingsReader& read, const Job& job, const ExternalOptions& options,
                const Host& host) {
  return for_inputs(read, job, options, [&](const ExternalOptions& settled, const Inputs& inputs) {
    return model_of_inputs(read, job, inputs, settled, host);
  });
}

void complete_external_settings(Settings& settings, const Host& host) {
  const SettingsReader read(settings);
  refuse_idle_options(read);
  if (read.has("field-at")) {
    complete_field_settings(settings);
    if (read.has("field-data")) inline_field_data(settings, space_dim_of_points(read));
  }
  const Job job = job_from_settings(settings);
  ExternalOptions options = external_options_from(read, job, host);
  options.interrupt = host.interrupt;
  if (job.multilevel) require_geometric_levels(options.levels);
  // The inspection is made by one process, which has all servers to itself.
  const Model model =
      own_model(read, job, options, {.on_starting = host.on_starting, .function = host.function});
  // These must come before any solve, and from one rank.
  if (host.on_notice) std::ranges::for_each(model.warnings, host.on_notice);
  if (read.has("field-at")) name_field_variables(settings, model.dim);
  Settings found = model.identity;
  found["dim"] = {concat(model.dim)};
  found["outputs"] = model.outputs;
  found[calls_made_key] = {concat(model.calls_made)};
  if (const auto command = read.text(read.has("exec") ? "exec" : "command");
      command && job.budget > 0) {
    std::vector<std::string> inputs = read.texts("link");
    std::ranges::copy(read.texts("copy"), std::back_inserter(inputs));
    // A command runs elsewhere, so it reaches programs only by their full paths or as inputs.
    const std::string folder = read.has("exec") ? found.at("model-folder").at(0) : "/";
    found[solver_files_key] = {digest_of_solver_files(*command, folder, inputs)};
  }
  // The other ranks and the file get the settings as JSON, which would change such bytes.
  const Settings passed_on = settings_from_json(json_text(found));
  for (const auto& [name, values] : found) {
    require(passed_on.at(name) == values, "--", name, " is ", in_quotes(joined(values, ", ")),
            ", which is not UTF-8; rename it");
    settings[name] = values;
  }
}

}  // namespace

const ModelFamily& external_family() {
  static const ModelFamily family{"--plugin, --exec or --umbridge, or to --command",
                                  external_options(), complete_external_settings};
  return family;
}

void apply_outputs_and_cost(const SettingsReader& read, Model& model) {
  const ExternalOptions options = external_options_from(read, {}, {});
  external::check_options(options);
  if (!options.outputs.empty()) {
    require(options.outputs.size() == model.outputs.size(), "--outputs has ",
            options.outputs.size(), " names for ", model.outputs.size(),
            " formulas; give one for each --expr");
    model.outputs = options.outputs;
  }
  if (options.cost.empty()) return;
  model.cost = options.cost[0] * external::cost_units_per_second;
  model.options["model-cost"] = model.identity["model-cost"] = {exact_text(options.cost[0])};
}

void dry_run(const Settings& settings, const Host& host,
             const std::function<void(const std::string&)>& print) {
  const SettingsReader read(settings);
  const Job job = job_from_settings(settings);
  ExternalOptions options = external_options_from(read, job, host);
  options.interrupt = host.interrupt;
  bool has_run = false;
  for_inputs(read, job, options, [&](const ExternalOptions& settled, const Inputs& inputs) {
    const Command command = command_from(read, job, inputs);
    if (!std::exchange(has_run, true)) external::dry_run(command, settled, print);
    return command_model(command, settled);
  });
}

Model external_model_from(const SettingsReader& read, const Job& job, const Host& host) {
  ExternalOptions options = external_options_from(read, job, host);
  options.inspect = false;
  Model model = own_model(read, job, options, host);
  model.warnings.clear();
  model.calls_made = read.count(calls_made_key, 0, 1).value_or(0);
  if (read.has(solver_files_key))
    model.options[solver_files_key] = model.identity[solver_files_key] =
        read.texts(solver_files_key);
  if (!read.flag("multilevel")) model.coarser_levels.clear();
  return model;
}

}  // namespace mobiq::catalogue
