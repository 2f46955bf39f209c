#include "cli/settings/inputs.hpp"

#include <filesystem>

#include "catalogue/catalogue.hpp"
#include "cli/settings/amounts.hpp"
#include "cli/settings/job_file.hpp"
#include "cli/settings/named_files.hpp"
#include "cli/settings/overlay.hpp"
#include "core/input/text_file.hpp"
#include "core/require.hpp"
#include "driver/resuming.hpp"
#include "mobiq/maps/weight.hpp"
#include "store/run_file.hpp"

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

Settings settings_of_run(const Arguments& arguments) {
  Settings settings = gather_settings(arguments);
  const SettingsReader read(settings);
  // A program or function is called once to count its outputs. A requeued job must not pay for that
  // again.
  const char* const source = read.has("exec") ? "exec" : catalogue::function_key;
  if (!read.has(source) || !read.has("budget") || !read.flag("resume") || read.has("outputs") ||
      !std::filesystem::exists(read.text("output").value_or("")))
    return settings;
  try {
    const Settings stored = load_run(read.text("output").value_or("")).record.job;
    if (stored.contains(source)) settings["outputs"] = stored.at("outputs");
  } catch (const InputError&) {
    // The run itself says what is wrong with the file.
  }
  return settings;
}

Settings settings_of_resumed_run(const Arguments& arguments) {
  const auto& [given, files] = arguments;
  require(files.size() == 1, "name one file to resume: mobiq resume FILE.h5");
  require(!given.contains("output") && !given.contains("overwrite"),
          "resume goes on in the file that it is given; copy that first to keep it as it is");
  const Settings stored = settings_to_resume(load_run(files[0]).record);
  return overlaid(overlaid(stored, with_stored_statistics(gather_settings({given, {}}), stored)),
                  {{"output", files}, {"resume", {"true"}}});
}

}  // namespace mobiq::cli
