#include <iostream>

#include "cli/commands/commands.hpp"
#include "cli/terminal/csv.hpp"
#include "cli/terminal/printing.hpp"
#include "core/input/settings_reader.hpp"
#include "core/require.hpp"
#include "store/json.hpp"
#include "store/run_file.hpp"

namespace mobiq::cli {

int show(const Invocation& invocation) {
  const auto& [settings, files] = invocation.arguments;
  const SettingsReader read(settings);
  require(files.size() == 1, "name one file to show: mobiq show FILE.h5");
  require(!read.flag("json") || !read.flag("csv"), "give --json or --csv, not both");
  auto [record, fallback] = load_run(files[0]);
  Result& result = record.result;
  if (fallback) result.warnings.push_back(*fallback);

  if (read.flag("json")) {
    std::cout << json_text(result, ResultDetail::with_history) << '\n';
  } else if (read.flag("csv")) {
    std::cout << history_csv(result);
  } else {
    for (const char* name : {"expr", "model", "callable", "function", "mesh", "dim", "weight"}) {
      if (record.job.contains(name))
        std::cout << name << ": " << in_quotes(joined(record.job[name], ", ")) << '\n';
    }
    for (const auto& [name, values] : record.identity.value_or(Settings{}))
      std::cout << name << ": " << in_quotes(joined(values, ", ")) << '\n';
    for (const auto& line : result.plan_summary) std::cout << line << '\n';
    std::cout << '\n' << history_text(result) << '\n' << result_text(result);
  }
  std::cout.flush();
  for (const auto& warning : result.warnings)
    std::cerr << concat("mobiq: warning: ", warning, "\n");
  return exit_done;
}

}  // namespace mobiq::cli
