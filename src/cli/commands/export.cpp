#include <iostream>

#include "cli/commands/commands.hpp"
#include "cli/terminal/csv.hpp"
#include "cli/terminal/output_file.hpp"
#include "core/require.hpp"
#include "driver/run_job.hpp"
#include "report/drawing/vtk.hpp"

namespace mobiq::cli {
namespace {

std::string field_text(const Result& result, const SettingsReader& read, const std::string& path) {
  require(!result.fields.empty(), in_quotes(path), " has no field",
          result.history.empty()
              ? " yet"
              : "; run a built-in PDE with --quantity field, or export its --samples");
  std::vector<std::string> names(result.fields.size());
  for (std::size_t k = 0; k < names.size(); ++k) names[k] = result.fields[k].name;
  require(names.size() == 1 || read.has("field"), "choose a --field: ", joined(names, ", "));
  const FieldEstimate& field = result.fields[read.choice("field", names)];
  require(field.mesh.dim == 0 || !read.text("output").value_or("").ends_with(".vti"),
          "a field on a mesh is an unstructured grid to ParaView; end --output with .vtu");
  return vtk_text(field);
}

std::string samples_text(const Result& result, const std::string& path) {
  const Samples samples = stored_samples(path);
  require(samples.size() > 0, in_quotes(path), " has no samples",
          result.evaluations == 0 ? " yet" : "; run with --keep-samples, or a --budget up to 1e5");
  return samples_csv(samples, result.levels);
}

}  // namespace

int export_data(const Invocation& invocation) {
  const auto& [settings, files] = invocation.arguments;
  require(files.size() == 1, "name one file to export: mobiq export FILE.h5 --output FIELD.vti");
  const SettingsReader read(settings);
  require(!read.flag("samples") || !read.has("field"), "give --samples or --field, not both");
  const OutputFile output(read, files);
  const Result result = stored_result(files[0]);
  output.write(read.flag("samples") ? samples_text(result, files[0])
                                    : field_text(result, read, files[0]));
  if (result.status != Status::done)
    std::cerr << concat("mobiq: warning: the run's status is ", status_name(result.status), "\n");
  for (const auto& warning : result.warnings)
    std::cerr << concat("mobiq: warning: ", warning, "\n");
  return exit_done;
}

}  // namespace mobiq::cli
