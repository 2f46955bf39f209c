#include "cli/terminal/printing.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "core/text.hpp"
#include "report/quantity_text.hpp"

namespace mobiq::cli {
namespace {

/// With what each level adds to the first output.
std::string levels_text(const Result& result) {
  std::ostringstream out;
  const auto row = [&](const auto& name, const auto& n, const auto& time, const auto& estimate,
                       const auto& error) {
    out << std::left << std::setw(20) << name << std::right << std::setw(8) << n << std::setw(11)
        << time << ' ' << std::setw(19) << estimate << std::setw(11) << error << '\n';
  };
  row("level", "n", "time", "adds", "std error");
  for (const LevelEstimate& level : result.levels) {
    row(level.name, count_text(level.points), duration_text(level.seconds),
        text_within(level.estimates[0], level.std_errors[0]), rounded_text(level.std_errors[0], 2));
  }
  return out.str();
}

}  // namespace

std::string result_text(const Result& result) {
  std::string text = result.levels.empty() ? "" : levels_text(result) + "\n";
  for (const OutputEstimate& output : result.outputs) {
    if (result.history.empty()) break;
    const auto within = [&](double value) { return text_within(value, output.std_error); };
    text += concat(output.name, " = ", within(output.estimate));
    if (output.interval && output.std_error) {
      const auto [low, high] = *output.interval;
      text +=
          concat(" ± ", rounded_text(std::max(high - output.estimate, output.estimate - low), 2),
                 "   ", rounded_text(100 * result.confidence, 6), "% interval [", within(low), ", ",
                 within(high), "], standard error ", rounded_text(*output.std_error, 2));
      if (output.discretisation_error)
        text += concat(", discretisation error ", rounded_text(*output.discretisation_error, 2));
    } else {
      text += "   (no error estimate)";
    }
    text += result.status == Status::unreliable ? "   UNRELIABLE\n" : "\n";
  }
  text += concat(status_name(result.status), ": ");
  const std::size_t replicates = result.history.empty() ? 0 : result.outputs[0].replicates.size();
  text += replicates == 0 ? "no estimate yet"
          : !result.levels.empty()
              ? concat(result.levels.size(), " levels")
              : concat(replicates, " × ", count_text(result.points), " points");
  if (replicates > 0 && result.outputs[0].grid_error) text += " and a sparse grid";
  text += concat(", ", result.evaluations, " evaluations");
  if (result.pilot_evaluations > 0) text += concat(" with the pilot's ", result.pilot_evaluations);
  return concat(text, ", ", duration_text(result.seconds), "\n");
}

std::string history_text(const Result& result) {
  std::ostringstream out;
  const auto row = [&](const auto& n, const auto& evaluations, const auto& time,
                       const auto& estimate, const auto& error, const auto& name) {
    out << std::setw(10) << n << std::setw(14) << evaluations << std::setw(11) << time << "  "
        << std::left << std::setw(25) << estimate << std::setw(11) << error << name << std::right
        << '\n';
  };
  row("n", "evaluations", "time", "estimate", "std error", "output");
  for (const Snapshot& snapshot : result.history) {
    for (const OutputEstimate& output : snapshot.outputs) {
      // A statistic that was asked for later has no estimates at the earlier steps.
      if (std::isnan(output.estimate)) continue;
      row(count_text(snapshot.points), snapshot.evaluations, duration_text(snapshot.seconds),
          text_within(output.estimate, output.std_error),
          output.std_error ? rounded_text(*output.std_error, 2) : "-", output.name);
    }
  }
  return out.str();
}

}  // namespace mobiq::cli
