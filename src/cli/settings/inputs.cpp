#include "cli/settings/inputs.hpp"

#include "cli/settings/amounts.hpp"
#include "cli/settings/job_file.hpp"
#include "cli/settings/named_files.hpp"
#include "cli/settings/overlay.hpp"
#include "core/input/text_file.hpp"
#include "core/require.hpp"
#include "mobiq/maps/weight.hpp"

namespace mobiq::cli {
namespace {

Settings read_job(const std::string& path) {
  Settings settings = parse_job(read_text_file(path, "job file"), path);
  find_files_beside(path, settings);
  return settings;
}

void expand_weight_formulas(Settings& settings) {
  const SettingsReader read(settings);
  if (!read.has("weight-expr")) return;
  require(!read.has("weight"),
          "give --weight or --weight-expr; to mix them, write --weight 'normal,expr(...)'");
  for (const auto& formula : read.texts("weight-expr")) {
    // It is compiled on its own first, so that an error speaks of the formula as the user wrote it.
    Weight::formula(formula);
    settings["weight"].push_back(concat("expr(", formula, ")"));
  }
  settings.erase("weight-expr");
}

}  // namespace

Settings gather_settings(const Arguments& arguments) {
  require(arguments.files.size() <= 1, "only one job file can be given, not ",
          in_quotes(joined(arguments.files, " ")), "; a formula or list with spaces needs quotes");
  Settings settings = overlaid(arguments.files.empty() ? Settings{} : read_job(arguments.files[0]),
                               arguments.settings);
  check_amounts(settings);
  // A run stores one name in each value, so stored names are never split again.
  if (settings.contains("outputs")) settings["outputs"] = SettingsReader(settings).names("outputs");
  protect_inputs(settings, arguments.files);
  inline_files(settings);
  expand_weight_formulas(settings);
  return settings;
}

}  // namespace mobiq::cli
