#include "cli/terminal/csv.hpp"

#include <cmath>

#include "core/text.hpp"

namespace mobiq::cli {
namespace {

/// Quoted, and behind an apostrophe if a spreadsheet would take it for a formula.
std::string csv_text(const std::string& text) {
  std::string cell = text.find_first_of("=+-@\t\r") == 0 ? "'" : "";
  for (const char letter : text) cell += letter == '"' ? "\"\"" : std::string(1, letter);
  return cell.find_first_of(",\"\r\n") == std::string::npos ? cell : concat('"', cell, '"');
}

}  // namespace

std::string history_csv(const Result& result) {
  std::string text = "points,evaluations,seconds,output,estimate,std_error,low,high\n";
  for (const Snapshot& snapshot : result.history) {
    for (const OutputEstimate& output : snapshot.outputs) {
      if (std::isnan(output.estimate)) continue;
      text += concat(snapshot.points, ",", snapshot.evaluations, ",", exact_text(snapshot.seconds),
                     ",", csv_text(output.name), ",", exact_text(output.estimate), ",");
      text += output.std_error && output.interval
                  ? concat(exact_text(*output.std_error), ",", exact_text((*output.interval)[0]),
                           ",", exact_text((*output.interval)[1]), "\n")
                  : ",,\n";
    }
  }
  return text;
}

std::string samples_csv(const Samples& samples, const std::vector<LevelEstimate>& levels) {
  constexpr std::array role_names{"random", "pilot", "chosen"};
  const std::size_t outputs = samples.outputs.size();
  std::string text;
  for (const std::string& name : samples.variables) text += name + ",";
  for (const std::string& name : samples.outputs) text += csv_text(name) + ",";
  text += levels.empty() ? "weight,role\n" : "weight,role,level\n";
  for (std::size_t i = 0; i < samples.size(); ++i) {
    for (std::size_t j = 0; j < samples.dim; ++j)
      text += exact_text(samples.nodes[i * samples.dim + j]) + ",";
    for (std::size_t k = 0; k < outputs; ++k) {
      const double value = samples.values[i * outputs + k];
      text += std::isfinite(value) ? exact_text(value) + "," : ",";
    }
    text += concat(exact_text(samples.weights[i]), ",",
                   role_names.at(static_cast<std::size_t>(samples.roles[i])));
    // An unfinished run may have called a level that its last estimate does not have.
    const std::uint64_t level = samples.levels[i];
    if (!levels.empty())
      text +=
          "," + (level < levels.size() ? csv_text(levels[level].name) : concat("level ", level));
    text += "\n";
  }
  return text;
}

}  // namespace mobiq::cli
