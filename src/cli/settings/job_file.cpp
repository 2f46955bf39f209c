// Job files: a line "name = value" for each option. Boost's reader names no line in its errors, and
// takes quotes, ';' comments and sections for part of the setting.
#include "cli/settings/job_file.hpp"

#include <algorithm>

#include "cli/options/arguments.hpp"
#include "cli/settings/amounts.hpp"
#include "core/require.hpp"

namespace mobiq::cli {
namespace {

constexpr std::uint64_t job_format_version = 1;

/// Returns the value without its quotes or trailing comment.
std::string_view bare_value(std::string_view value, bool semicolon_is_comment) {
  if (value.starts_with('"') || value.starts_with('\'')) {
    const auto close = value.find(value[0], 1);
    const auto rest = close == std::string_view::npos ? "?" : trimmed(value.substr(close + 1));
    if (rest.empty() || rest[0] == '#' || rest[0] == ';') return value.substr(1, close - 1);
  }
  char quote = 0;
  for (std::size_t at = 0; at < value.size(); ++at) {
    const char letter = value[at];
    if (letter == quote) {
      quote = 0;
    } else if (quote == 0 && (letter == '"' || letter == '\'')) {
      quote = letter;
    }
    const bool after_blank = at == 0 || value[at - 1] == ' ' || value[at - 1] == '\t';
    if (quote == 0 && after_blank && (letter == '#' || (letter == ';' && semicolon_is_comment))) {
      return trimmed(value.substr(0, at));
    }
  }
  return value;
}

void read_line(std::string_view line, Settings& settings) {
  const auto name_end = std::min(line.find_first_of("=: \t"), line.size());
  std::string name = lower_case(line.substr(0, name_end));
  std::replace(name.begin(), name.end(), '_', '-');
  if (name.starts_with("--")) name.erase(0, 2);
  std::string_view value = trimmed(line.substr(name_end));
  if (value.starts_with('=') || value.starts_with(':')) value = trimmed(value.substr(1));
  static const auto options = options_of(run_command);
  const auto option = std::ranges::find(options, name, &Option::name);
  value = bare_value(value, option == options.end() || !option->has(holds_semicolons));

  if (name == "format-version") {
    require(parse_count(value) == job_format_version, "format-version ", in_quotes(value),
            " is not this mobiq's, ", job_format_version, "; use a newer mobiq");
    return;
  }
  // `require` would search for a suggestion on every line.
  if (option == options.end())
    throw InputError(
        concat(in_quotes(name), " is not an option", suggestion_for(name, run_command)));
  require(!value.empty() || option->value.empty(), name, " needs a value, as in '", name, " = ",
          option->value, "'");
  std::vector<std::string>& values = settings[name];
  check_repeats(name, values.size() + 1);
  values.emplace_back(value.empty() ? "true" : value);
}

}  // namespace

Settings parse_job(std::string_view text, const std::string& path) {
  Settings settings;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = trimmed(take_line(text));
    // Sections only help the eye.
    if (line.empty() || line[0] == '#' || line[0] == ';' ||
        (line[0] == '[' && bare_value(line, true).ends_with(']')))
      continue;
    try {
      read_line(line, settings);
    } catch (const InputError& error) {
      throw InputError(concat("job file ", in_quotes(path), ", line ", number, ": ", error.what()));
    }
  }
  return settings;
}

}  // namespace mobiq::cli
