// A job as settings: the form in which it is stored, compared on resuming, and read from the
// command line. What came from a file is held in full, under the option's name and "-data".
#pragma once

#include "mobiq/core/settings.hpp"
#include "problem/problem.hpp"
#include "store/run_record.hpp"

namespace mobiq {

/// The two are apart because the user may give the entries of an identity any names.
struct StoredJob {
  Settings options;
  Settings identity;
};

/// Equal jobs give equal settings, however they were spelt. `problem` is made from the other two.
StoredJob stored_job(const Job& job, const Model& model, const Problem& problem);

/// `vouched_for` is an external model that is resumed with --same-model.
enum class ModelOrigin { built_in, callable, external, vouched_for };

ModelOrigin origin_of_model(const RunRecord& record);

/// Ignores the settings that are not a job's.
Job job_from_settings(const Settings& settings);

/// Throws InputError, naming what differs, unless a run of `stored` may go on as `wanted`.
void check_same_problem(const RunRecord& stored, const StoredJob& wanted, const std::string& path);

}  // namespace mobiq
