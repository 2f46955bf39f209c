// `integrate` and `read_result` as the program needs them: their messages name options as --flags.
#pragma once

#include "mobiq/driver/options.hpp"
#include "mobiq/estimation/result.hpp"
#include "mobiq/models/model.hpp"

namespace mobiq {

struct RunRecord;

/// On rank 0, `kept` gets what a file would hold, with the samples, also if there is no file.
Result run_job(const Model& model, const Options& options, RunRecord* kept = nullptr);
Result stored_result(const std::string& path);
Samples stored_samples(const std::string& path);

}  // namespace mobiq
