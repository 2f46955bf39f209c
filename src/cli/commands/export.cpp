#include <iostream>

#include "cli/commands/commands.hpp"
#include "cli/terminal/output_file.hpp"
#include "core/require.hpp"
#include "driver/run_job.hpp"
#include "report/drawing/image_data.hpp"

namespace mobiq::cli {

int export_field(const Invocation& invocation) {
  const auto& [settings, files] = invocation.arguments;
  require(files.size() == 1, "name one file to export: mobiq export FILE.h5 --output FIELD.vti");
  const SettingsReader read(settings);
  const OutputFile output(read, files);
  const Result result = stored_result(files[0]);
  require(!result.fields.empty(), in_quotes(files[0]), " has no field",
          result.history.empty() ? " yet" : "; run a built-in PDE with --quantity field");
  std::vector<std::string> names(result.fields.size());
  for (std::size_t k = 0; k < names.size(); ++k) names[k] = result.fields[k].name;
  require(names.size() == 1 || read.has("field"), "choose a --field: ", joined(names, ", "));
  output.write(image_data(result.fields[read.choice("field", names)]));
  if (result.status != Status::done)
    std::cerr << concat("mobiq: warning: the run's status is ", status_name(result.status), "\n");
  for (const auto& warning : result.warnings)
    std::cerr << concat("mobiq: warning: ", warning, "\n");
  return exit_done;
}

}  // namespace mobiq::cli
