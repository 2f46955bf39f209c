#pragma once

#include "report/run.hpp"

namespace mobiq::report {

/// The Sobol' indices of one output for one variable or group.
struct IndexRow {
  std::string variable;
  const OutputEstimate *first_order, *total;
};

/// Whether this output of the run is a Sobol' index.
bool is_index(const Run& run, const OutputEstimate& output);

/// The indices of the output with this name, by falling total index.
std::vector<IndexRow> indices_of(const Run& run, const std::string& output);

std::string index_plot(const Run& run, const std::string& output,
                       const std::vector<IndexRow>& rows);
std::string index_table(const std::vector<IndexRow>& rows);

}  // namespace mobiq::report
