#include "cli/model_choice.hpp"

#include "cli/external_settings.hpp"
#include "cli/pde_settings.hpp"
#include "cli/terminal/signals.hpp"
#include "core/input/settings_reader.hpp"
#include "core/require.hpp"
#include "formula/formula.hpp"
#include "problem/problem.hpp"

namespace mobiq::cli {
namespace {

enum class ModelKind { formula, keister, pde, external };

ModelKind kind_of(const SettingsReader& read) {
  if (read.has("expr")) return ModelKind::formula;
  if (!read.has("model")) return ModelKind::external;
  const std::vector<std::string> names{"keister", "diffusion1d", "diffusion2d", "diffusion3d",
                                       "cookies"};
  return read.choice("model", names) == 0 ? ModelKind::keister : ModelKind::pde;
}

void refuse_options(const SettingsReader& read, const OptionGroup& group, std::string_view owner) {
  for (const Option& option : group.options) {
    require(!read.has(std::string(option.name)), "--", option.name, " belongs to ", owner,
            "; drop --", option.name);
  }
}

Model build_model(const Settings& settings, const Job& job, const Team& team) {
  const SettingsReader read(settings);
  const ModelKind kind = kind_of(read);
  if (kind == ModelKind::pde) return pde_model_from(settings, job);
  if (kind == ModelKind::external)
    return external_model_from(settings, job, team.rank(), team.size());
  const std::size_t dim = stated_dim(job);
  if (kind == ModelKind::keister) {
    require(dim > 0, "--model keister needs --dim, the number of random variables");
    return keister_model(dim);
  }
  const auto formulas = read.texts("expr");
  const auto implied = dim > 0 ? dim : implied_dim(formulas);
  require(implied.has_value(), "the formula depends on the number of variables; give --dim");
  return formula_model(formulas, *implied);
}

}  // namespace

void complete_model_settings(Settings& settings, const std::atomic<bool>& interrupt) {
  const SettingsReader read(settings);
  std::vector<std::string> given;
  for (const std::string name : {"expr", "model", "plugin", "exec", "umbridge"}) {
    if (read.has(name)) given.push_back("--" + name);
  }
  require(!given.empty(),
          "say what to integrate with --expr or --model, or with --plugin, --exec or --umbridge; "
          "see 'mobiq run --help'");
  if (given.size() > 1) throw InputError(concat("give ", given[0], " or ", given[1], ", not both"));
  const ModelKind kind = kind_of(read);
  if (kind != ModelKind::pde) refuse_options(read, pde_options(), "the built-in PDEs");
  if (kind != ModelKind::external)
    refuse_options(read, external_options(), "--plugin, --exec or --umbridge");
  if (kind == ModelKind::pde) complete_pde_settings(settings);
  if (kind == ModelKind::external) complete_external_settings(settings, interrupt);
}

Model choose_model(const Settings& settings, const Job& job, const Team& team) {
  Model model = build_model(settings, job, team);
  // The model is the last thing to be prepared.
  set_preparing(false);
  return model;
}

}  // namespace mobiq::cli
