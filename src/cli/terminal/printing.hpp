// Results for people and spreadsheets.
#pragma once

#include <string>

#include "mobiq/estimation/result.hpp"

namespace mobiq::cli {

/// A line for each output, with as many digits as its error warrants, and one on the run.
std::string result_text(const Result& result);
/// A row for each n and output.
std::string history_text(const Result& result);

}  // namespace mobiq::cli
