// A whole job as settings: the table's options, with a given rule and a plan as JSON.
#pragma once

#include "problem/problem.hpp"

namespace mobiq {

/// Ignores the settings that are not a job's. Throws InputError.
Job job_from_settings(const Settings& settings);

/// Equal jobs give equal settings, however they were spelt. `problem` is made from `job`.
Settings settings_of_job(const Job& job, const Problem& problem);

}  // namespace mobiq
