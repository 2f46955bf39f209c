#include "catalogue/catalogue.hpp"

#include <algorithm>
#include <array>

#include "catalogue/built_in.hpp"
#include "catalogue/external_models.hpp"
#include "catalogue/random_field.hpp"
#include "core/require.hpp"
#include "formula/formula.hpp"
#include "problem/problem.hpp"

namespace mobiq::catalogue {
namespace {

/// A run has exactly one of these options.
constexpr std::array model_sources{"expr",    "model",    "plugin",    "exec",
                                   "command", "umbridge", function_key};

/// Formulas share these options of external models.
constexpr std::array options_of_formulas{"outputs", "model-cost"};

#define MOBIQ_MODEL_NAME(name) #name,
#define MOBIQ_MODEL_ENTRY(name) name(),
std::vector<std::string> built_in_names() { return {MOBIQ_BUILT_IN_MODELS(MOBIQ_MODEL_NAME)}; }
std::vector<BuiltInModel> built_in_models() { return {MOBIQ_BUILT_IN_MODELS(MOBIQ_MODEL_ENTRY)}; }
#undef MOBIQ_MODEL_NAME
#undef MOBIQ_MODEL_ENTRY

BuiltInModel named_model(const SettingsReader& read) {
  return built_in_models()[read.choice("model", built_in_names())];
}

std::vector<const ModelFamily*> all_families() {
  std::vector<const ModelFamily*> families;
  for (const BuiltInModel& model : built_in_models()) {
    if (model.family && std::ranges::count(families, model.family) == 0)
      families.push_back(model.family);
  }
  families.push_back(&external_family());
  return families;
}

const ModelFamily* family_of(const SettingsReader& read) {
  if (read.has("expr")) return nullptr;
  return read.has("model") ? named_model(read).family : &external_family();
}

/// The help names the models with options first, since their sections follow it.
std::string model_help() {
  const auto models = built_in_models();
  std::vector<std::string> names;
  for (const bool has_options : {true, false}) {
    for (std::size_t k = 0; k < models.size(); ++k) {
      if ((models[k].family != nullptr) == has_options) names.push_back(built_in_names()[k]);
    }
  }
  return "built in: " + joined(names, ", ");
}

std::vector<OptionGroup> make_model_options() {
  std::vector<OptionGroup> groups{
      {"What to integrate",
       {{"expr", "E",
         "formula in x[1]..x[d], such as 'exp(sum(j, x[j]/j^2))'; repeat for more outputs"},
        {"model", "NAME", model_help()}}}};
  for (const ModelFamily* family : all_families()) groups.push_back(family->group);
  return groups;
}

bool is_field_option(const std::string& name) {
  return std::ranges::count(field_options, name) > 0;
}

void require_one_model(const SettingsReader& read) {
  std::vector<std::string> given;
  for (const std::string name : model_sources) {
    if (read.has(name)) given.push_back("--" + name);
  }
  require(!given.empty(),
          "say what to integrate with --expr or --model, or with --command, --exec, --plugin or "
          "--umbridge; see 'mobiq run --help'");
  if (given.size() > 1) throw InputError(concat("give ", given[0], " or ", given[1], ", not both"));
}

Model formulas_from(const SettingsReader& read, const Job& job) {
  const std::size_t dim = stated_dim(job);
  const auto formulas = read.texts("expr");
  const auto implied = dim > 0 ? dim : implied_dim(formulas);
  require(implied.has_value(), "the formula depends on the number of variables; give --dim");
  Model model = job.variables.empty() ? formula_model(formulas, *implied)
                                      : named_formula_model(formulas, job.variables);
  apply_outputs_and_cost(read, model);
  return model;
}

Model built_in_from(const SettingsReader& read, const Job& job) {
  Model model = named_model(read).make(read, stated_dim(job));
  // The elements have the order 2. A built-in model states less where that may be lost.
  if (job.extrapolate && model.level_order < 2) {
    model.warnings.push_back(concat(
        "--extrapolate takes the order of the levels as ", rounded_text(model.level_order),
        ", which for this model is only a lower bound. The interval holds, but if the solution is "
        "smoother, the run is quicker without --extrapolate"));
  }
  return model;
}

}  // namespace

const std::vector<OptionGroup>& model_options() {
  static const std::vector<OptionGroup> groups = make_model_options();
  return groups;
}

void complete_model_settings(Settings& settings, const Host& host) {
  const SettingsReader read(settings);
  require_one_model(read);
  const ModelFamily* const own = family_of(read);
  for (const ModelFamily* family : all_families()) {
    if (family == own) continue;
    for (const Option& option : family->group.options) {
      if (read.has("expr") && std::ranges::count(options_of_formulas, option.name) > 0) continue;
      if (own == &external_family() && read.has("field-at") && is_field_option(option.name))
        continue;
      require(!read.has(option.name), "--", option.name, " belongs to ", family->owner, "; drop --",
              option.name);
    }
  }
  if (own && own->complete) own->complete(settings, host);
}

Model model_from_settings(const Settings& settings, const Job& job, const Host& host) {
  const SettingsReader read(settings);
  if (read.has("expr")) return formulas_from(read, job);
  if (read.has("model")) return built_in_from(read, job);
  return external_model_from(read, job, host);
}

void drop_replaced_model(Settings& under, const Settings& over) {
  if (std::ranges::any_of(model_sources, [&](const char* name) { return over.contains(name); })) {
    for (const char* name : model_sources) under.erase(name);
  }
  for (const ModelFamily* family : all_families()) {
    const bool is_external = family == &external_family();
    if (over.contains("expr") ||
        (is_external ? over.contains("model") : names_external_model(over))) {
      const bool keeps_field = under.contains("field-at") && names_external_model(over);
      for (const Option& option : family->group.options) {
        if (!keeps_field || !is_field_option(option.name)) under.erase(option.name);
      }
    }
  }
  for (const ModelFamily* family : all_families()) {
    if (family->drop_replaced) family->drop_replaced(under, over);
  }
}

bool names_external_model(const Settings& settings) {
  return settings.contains("plugin") || settings.contains("exec") || settings.contains("command") ||
         settings.contains("umbridge") || settings.contains(function_key);
}

}  // namespace mobiq::catalogue
