// Tables for spreadsheets and scripts. Numbers have all their digits.
#pragma once

#include <string>

#include "mobiq/estimation/result.hpp"
#include "mobiq/estimation/samples.hpp"

namespace mobiq::cli {

std::string history_csv(const Result& result);

/// The variables, the outputs, the weight and the role of each call; and its level, by name, if
/// `levels` has any.
std::string samples_csv(const Samples& samples, const std::vector<LevelEstimate>& levels);

}  // namespace mobiq::cli
