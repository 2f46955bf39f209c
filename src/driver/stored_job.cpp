#include "driver/stored_job.hpp"

#include "catalogue/catalogue.hpp"
#include "store/job_settings.hpp"

namespace mobiq {

StoredJob stored_job(const Job& job, const Model& model, const Problem& problem) {
  StoredJob stored{settings_of_job(job, problem), {}};
  for (const auto& entry : model.identity) {
    const auto option = model.options.find(entry.first);
    const bool is_option = option != model.options.end() && option->second == entry.second;
    (is_option ? stored.options : stored.identity).insert(entry);
  }
  stored.options["outputs"].assign(
      problem.outputs.begin(),
      problem.outputs.begin() + static_cast<long>(problem.model_outputs()));
  return stored;
}

ModelOrigin origin_of_model(const RunRecord& record) {
  const Settings& options = record.job;
  // Whoever adds to the identity of a built-in model has made it their own.
  const bool is_adapted = record.identity && !record.identity->empty();
  if (!is_adapted && (options.contains("expr") || options.contains("model")))
    return ModelOrigin::built_in;
  if (options.contains("same-model")) return ModelOrigin::vouched_for;
  return catalogue::names_external_model(options) ? ModelOrigin::external : ModelOrigin::callable;
}

}  // namespace mobiq
