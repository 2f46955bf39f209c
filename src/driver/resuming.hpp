// What a resumed run takes from its file, and what it may change.
#pragma once

#include "driver/stored_job.hpp"

namespace mobiq {

/// The settings that give the stored run again. Throws InputError if its model is a callable.
Settings settings_to_resume(const RunRecord& stored);

/// Throws InputError, naming what differs, unless a run of `stored` may go on as `wanted`.
void check_same_problem(const RunRecord& stored, const StoredJob& wanted, const std::string& path);

/// Whether the stored run has ended, and `wanted` asks for further statistics but no more work.
/// Those then come from the calls that it has made.
bool only_adds_statistics(const RunRecord& stored, const Settings& wanted);

/// Quantiles and probabilities that are given to `resume` join those that the run has.
Settings with_stored_statistics(Settings given, const Settings& stored);

}  // namespace mobiq
