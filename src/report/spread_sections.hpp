#pragma once

#include "report/run.hpp"

namespace mobiq::report {

/// A section for each of the model's outputs, on how it varies and why: its indices, its
/// distribution and its leading inputs. It is empty for a run with neither indices nor samples.
std::string spread_sections(const Run& run, const Pen& pen);

}  // namespace mobiq::report
