#include <iostream>

#include "cli/commands/commands.hpp"
#include "cli/settings/inputs.hpp"
#include "cli/terminal/output_file.hpp"
#include "core/require.hpp"
#include "formula/formula.hpp"
#include "mobiq/approximation/approximation.hpp"

namespace mobiq::cli {
namespace {

Approximation approximation_from(const Settings& given) {
  const Settings settings = gather_settings({given, {}});
  const SettingsReader read(settings);
  const auto formula = read.text("expr");
  require(formula.has_value(),
          "say what to approximate with --expr, or name a saved file; see 'mobiq approx --help'");
  require(implied_dim({*formula}).value_or(1) == 1,
          "an approximation is of a function of one variable; write the formula in x");
  return Approximation(formula_model({formula.value_or("")}, 1), approximation_options(settings));
}

Approximation saved_approximation(const std::string& path, const Settings& given) {
  for (const auto& [name, values] : given) {
    require(name == "at" || name == "errors", in_quotes(path),
            " is read as a saved approximation, which takes only --at and --errors; drop it or --",
            name);
  }
  return Approximation::load(path);
}

std::string range_text(const Approximation& approximation) {
  const auto range = approximation.range();
  if (!range)
    return "no value can be trusted to one digit; use more --points, or a smaller --exponent";
  // Enough digits to tell the ends apart, also far from 0.
  const auto [low, high] = *range;
  const double lost = std::log10(std::max(std::abs(low), std::abs(high)) / (high - low));
  const int digits = 4 + (lost > 0 ? static_cast<int>(std::min(lost, 13.0)) : 0);
  return concat("the weight is too small for values to mean anything outside [",
                rounded_text(low, digits), ", ", rounded_text(high, digits), "]");
}

void warn_of_places(const std::vector<std::string>& places, const std::string& finding) {
  constexpr std::size_t most_named = 8;
  if (places.empty()) return;
  const std::size_t named = std::min(places.size(), most_named);
  std::cerr << concat(
      "mobiq: warning: at x = ", joined({places.begin(), places.begin() + named}, ", "),
      named < places.size() ? concat(" and ", places.size() - named, " more") : "", ": ", finding,
      "\n");
}

void print_values(const Approximation& approximation, const std::vector<double>& at, bool errors) {
  const std::vector<double> values = approximation(at);
  const auto range = approximation.range();
  std::vector<std::string> outside, doubtful;
  for (std::size_t i = 0; i < at.size(); ++i) {
    const double x = at[i];
    std::cout << concat(exact_text(x), " ", exact_text(values[i]),
                        errors ? " " + rounded_text(approximation.error_at(x), 2) : "", "\n");
    if (approximation.is_meaningful(x)) continue;
    (range && x >= (*range)[0] && x <= (*range)[1] ? doubtful : outside).push_back(exact_text(x));
  }
  warn_of_places(outside, range_text(approximation));
  warn_of_places(doubtful,
                 "the value may have no correct digit, since f is not resolved there or the weight "
                 "is too small; use more --points");
}

}  // namespace

ApproximationOptions approximation_options(const Settings& settings) {
  const SettingsReader read(settings);
  ApproximationOptions options;
  options.points = read.count("points", 1, max_approximation_points).value_or(options.points);
  if (const auto weight = read.text("weight")) options.weight = Weight::parse(*weight);
  options.exponent = read.number("exponent").value_or(options.exponent);
  options.scale = read.number("scale");
  options.centre = read.number("centre");
  return options;
}

int approx(const Invocation& invocation) {
  const auto& [settings, files] = invocation.arguments;
  require(files.size() <= 1,
          "name at most one saved approximation; a formula or list with spaces needs quotes");
  const SettingsReader read(settings);
  const std::vector<double> at = read.numbers("at");
  const bool errors = read.flag("errors");
  require(!errors || !at.empty(), "--errors needs places; give --at");
  // This refuses a bad path before the work is done.
  const OutputFile checked(read, files);
  const Approximation approximation =
      files.empty() ? approximation_from(settings) : saved_approximation(files[0], settings);
  if (const auto path = read.text("output")) approximation.save(*path);
  for (const auto& warning : approximation.stored_warnings())
    std::cerr << concat("mobiq: warning: ", warning, "\n");
  if (at.empty()) {
    const ApproximationOptions& options = approximation.options();
    std::cout << concat(count_text(options.points), " points, L^", options.exponent,
                        " norm, weight ", options.weight.description(), "\n",
                        range_text(approximation), "\n");
  }
  print_values(approximation, at, errors);
  return exit_done;
}

}  // namespace mobiq::cli
