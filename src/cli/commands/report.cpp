#include <unistd.h>

#include <iostream>

#include "cli/commands/commands.hpp"
#include "cli/terminal/output_file.hpp"
#include "core/require.hpp"
#include "report/page.hpp"

namespace mobiq::cli {

int write_report(const Invocation& invocation) {
  const auto& [settings, files] = invocation.arguments;
  require(!files.empty(), "name the files of the runs: mobiq report FILE.h5... --output R.html");
  require(files.size() <= report::most_runs, files.size(), " runs are past the limit of ",
          report::most_runs, " that one report can tell apart; make several reports");
  const SettingsReader read(settings);
  require(read.has("output") || isatty(STDOUT_FILENO) == 0,
          "a report is a page for a browser; name its file with --output R.html");
  const OutputFile output(read, files, report::page_start);

  std::vector<report::Run> runs;
  runs.reserve(files.size());
  for (const std::string& file : files) runs.push_back(report::stored_run(file));
  output.write(report::page(runs));
  for (const report::Run& run : runs) {
    const std::string start = concat("mobiq: warning: ", in_quotes(run.file), ": ");
    if (run.result.status != Status::done)
      std::cerr << concat(start, "the run's status is ", status_name(run.result.status), "\n");
    for (const auto& warning : run.result.warnings) std::cerr << concat(start, warning, "\n");
  }
  return exit_done;
}

}  // namespace mobiq::cli
