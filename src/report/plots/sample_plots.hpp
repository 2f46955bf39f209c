// Plots of the random points that a run has kept.
#pragma once

#include "report/plots/index_plots.hpp"

namespace mobiq::report {

/// The rows of the run's samples that are a sample of its weights; none on several levels.
std::vector<std::size_t> random_rows(const Run& run);

/// The histogram and the distribution function, with the quantiles and probabilities of the run.
std::string distribution_plots(const Run& run, const std::vector<std::size_t>& rows,
                               std::size_t output, const Pen& pen);

/// The output against the variables that matter most, by `indices` if there are any.
std::string input_plots(const Run& run, const std::vector<std::size_t>& rows, std::size_t output,
                        const std::vector<IndexRow>& indices, const Pen& pen);

}  // namespace mobiq::report
