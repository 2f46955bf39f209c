// The table of a job's options. What came from a file is held in full, under the option's name and
// "-data". A given rule and a plan are held as JSON, which store/job_settings.hpp adds.
#pragma once

#include "problem/option.hpp"
#include "problem/problem.hpp"

namespace mobiq {

/// A stored job has this key if mobiq chose its points. Resuming then chooses them again.
inline constexpr const char* default_points_key = "points-are-default";

/// The rows are in the order of the help.
const std::vector<OptionGroup>& job_options();

/// Reads every option of the table, and ignores other settings. Throws InputError.
Job read_job_options(const Settings& settings);

/// The stored form of every option of the table. `problem` is made from `job`.
Settings stored_job_options(const Job& job, const Problem& problem);

/// Whether this value of --rule is a family's name, and so not a path.
bool names_rule_family(std::string_view rule);

}  // namespace mobiq
