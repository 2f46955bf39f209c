// The files that options name. Only rank 0 reads them, so the others need not see them.
#pragma once

#include "mobiq/core/settings.hpp"

namespace mobiq::cli {

/// A file that a job file names may be in the working folder or beside the job file. This gives
/// the latter their paths, and throws InputError if a name fits two files.
void find_files_beside(const std::string& job_path, Settings& settings);

/// Throws InputError if --output is one of `paths`, or a file that an option names.
void protect_inputs(const Settings& settings, std::vector<std::string> paths);

/// Puts the contents of rule, covariance, mean and plan files in place of their names.
void inline_files(Settings& settings);

}  // namespace mobiq::cli
