// `integrate` and `read_result` as the program needs them: their messages name options as --flags.
#pragma once

#include "mobiq/driver/options.hpp"
#include "mobiq/estimation/result.hpp"
#include "mobiq/models/model.hpp"

namespace mobiq {

Result run_job(const Model& model, const Options& options);
Result stored_result(const std::string& path);
Samples stored_samples(const std::string& path);

}  // namespace mobiq
