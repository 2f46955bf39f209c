// The library's boundary, at which messages lose their --flags. Files keep them.
#include "mobiq/driver/integrate.hpp"

#include "core/input/option_names.hpp"
#include "driver/run_job.hpp"
#include "driver/run_options.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq {
namespace {

bool is_run_option(std::string_view name) { return find_run_option(name) != nullptr; }

Result for_library(Result result) {
  for (auto* lines : {&result.warnings, &result.plan_summary}) {
    for (std::string& line : *lines) line = with_member_names(line, is_run_option);
  }
  return result;
}

}  // namespace

Result integrate(const Model& model, const Options& options) try {
  Options relayed = options;
  if (options.on_message) {
    relayed.on_message = [&](const std::string& message) {
      options.on_message(with_member_names(message, is_run_option));
    };
  }
  // The caller's own function object is called, and not a copy, since it may keep state.
  if (options.on_progress) relayed.on_progress = std::cref(options.on_progress);
  return for_library(run_job(model, relayed));
} catch (const Error&) {
  rethrow_with_member_names(is_run_option);
}

Result read_result(const std::string& path) try {
  return for_library(stored_result(path));
} catch (const Error&) {
  rethrow_with_member_names(is_run_option);
}

Samples read_samples(const std::string& path) try {
  return stored_samples(path);
} catch (const Error&) {
  rethrow_with_member_names(is_run_option);
}

}  // namespace mobiq
