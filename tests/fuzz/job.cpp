// Any job file must be refused with InputError, or give a problem. This reaches the parsers of
// variables, statistics, and a PDE's conditions and quantities.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "catalogue/catalogue.hpp"
#include "cli/settings/job_file.hpp"
#include "driver/run_options.hpp"
#include "mobiq/core/error.hpp"
#include "problem/problem.hpp"

namespace {

using namespace mobiq;

/// No other option is kept, since it could start a program, read a file or ask for minutes of work.
constexpr std::array harmless_options{
    "expr",     "outputs",     "variable", "weight",           "budget",     "points",
    "rel-tol",  "smooth",      "variance", "sensitivity",      "group",      "quantile",
    "observe",  "probability", "source",   "log-likelihood",   "left",       "boundary",
    "quantity", "flux",        "seed",     "mean-coefficient", "confidence", "replicates"};

void try_as_job(std::string_view text) {
  Settings settings = cli::parse_job(text, "fuzz");
  std::erase_if(settings, [](const auto& setting) {
    return std::ranges::count(harmless_options, setting.first) == 0;
  });
  if (!settings.contains("variable")) settings["dim"] = {"3"};
  if (settings.contains("boundary")) {
    settings["model"] = {"diffusion"};
    settings["mesh-file"] = {MOBIQ_SOURCE_DIR "/tests/catalogue/square.msh"};
  } else if (!settings.contains("expr")) {
    settings["model"] = {"diffusion2d"};
    settings["mesh"] = {"4"};
  }
  catalogue::complete_model_settings(settings);
  const Options options = options_from_settings(settings);
  const Problem problem = make_problem(options, catalogue::model_from_settings(settings, options));
  if (problem.dim == 0 || problem.outputs.empty()) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    try_as_job({reinterpret_cast<const char*>(data), size});
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
