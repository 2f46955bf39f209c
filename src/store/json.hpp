// The JSON forms of plain data, for files, messages and the --json output. Numbers round-trip
// exactly; those that are not finite become null. Reading throws InputError on a wrong form.
#pragma once

#include <string>

#include "mobiq/core/settings.hpp"
#include "mobiq/estimation/result.hpp"
#include "store/records/analysis_record.hpp"

namespace mobiq {

/// How much of a result its JSON holds.
enum class ResultDetail {
  latest,
  with_history,
  /// With the plan too.
  whole
};

std::string json_text(const Result& result, ResultDetail detail);
std::string json_text(const Rule& rule);
std::string json_text(const Plan& plan);
std::string json_text(const SamplingScheme& scheme);
std::string json_text(const TaskSet& task_set);
std::string json_text(const std::optional<AnalysisRecord>& analysis);
/// An option with one value is a string, and one with several a list.
std::string json_text(const Settings& settings);

Result result_from_json(const std::string& text);
Rule rule_from_json(const std::string& text);
Plan plan_from_json(const std::string& text);
TaskSet task_set_from_json(const std::string& text);
std::optional<AnalysisRecord> analysis_from_json(const std::string& text);
Settings settings_from_json(const std::string& text);

}  // namespace mobiq
