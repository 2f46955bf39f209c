#include "store/job_settings.hpp"

#include "problem/job_options.hpp"
#include "store/json.hpp"

namespace mobiq {

Job job_from_settings(const Settings& settings) {
  const SettingsReader read(settings);
  Job job = read_job_options(settings);
  if (const auto rule = read.text("rule-data")) job.given_rule = rule_from_json(*rule);
  if (const auto plan = read.text("plan-data")) job.plan = plan_from_json(*plan);
  return job;
}

Settings settings_of_job(const Job& job, const Problem& problem) {
  Settings settings = stored_job_options(job, problem);
  if (job.given_rule) settings["rule-data"] = {json_text(*job.given_rule)};
  if (job.plan) settings["plan-data"] = {json_text(*job.plan)};
  return settings;
}

}  // namespace mobiq
