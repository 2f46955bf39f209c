#include "core/input/settings_reader.hpp"

#include <algorithm>
#include <iterator>

#include "core/require.hpp"

namespace mobiq {
namespace {

double number_of(const std::string& name, const std::string& text) {
  const auto value = parse_number(text);
  if (value) return *value;
  throw InputError(
      concat("--", name, " needs a number such as 0.5 or 1e-6, not ", in_quotes(text)));
}

bool starts_with_quote(std::string_view text) {
  return text.starts_with('"') || text.starts_with('\'');
}

bool is_in_quotes(std::string_view text) {
  return text.size() > 2 && starts_with_quote(text) && text.back() == text.front();
}

std::vector<std::string> names_in_list(const std::string& list) {
  const bool has_commas = split_list(concat("f ", list, " f"), ",;").size() > 1;
  std::vector<std::string> names;
  for (std::string& piece : split_list(list, has_commas ? ",;\t" : " \t")) {
    if (!has_commas && !names.empty() && starts_with_quote(names.back()) &&
        !is_in_quotes(names.back())) {
      names.back() += " " + piece;
    } else {
      names.push_back(std::move(piece));
    }
  }
  for (std::string& name : names) {
    if (is_in_quotes(name)) name = name.substr(1, name.size() - 2);
  }
  return names;
}

}  // namespace

std::vector<std::string> SettingsReader::texts(const std::string& name) const {
  return has(name) ? settings_.at(name) : std::vector<std::string>{};
}

std::optional<std::string> SettingsReader::text(const std::string& name) const {
  const auto values = texts(name);
  require(values.size() <= 1, "--", name, " is given more than once; keep one");
  return values.empty() ? std::nullopt : std::optional(values[0]);
}

std::vector<std::string> SettingsReader::list(const std::string& name) const {
  auto items = split_list(joined(texts(name), ","));
  require(!has(name) || !items.empty(), "--", name, " needs a value");
  return items;
}

std::vector<std::string> SettingsReader::names(const std::string& name) const {
  std::vector<std::string> items;
  for (const std::string& text : texts(name))
    std::ranges::move(names_in_list(text), std::back_inserter(items));
  require(!has(name) || !items.empty(), "--", name, " needs a value");
  return items;
}

std::optional<double> SettingsReader::number(const std::string& name) const {
  const auto value = text(name);
  return value ? std::optional(number_of(name, *value)) : std::nullopt;
}

std::vector<double> SettingsReader::numbers(const std::string& name) const {
  std::vector<double> values;
  for (const auto& item : list(name)) values.push_back(number_of(name, item));
  return values;
}

std::optional<std::uint64_t> SettingsReader::count(const std::string& name, std::uint64_t least,
                                                   std::uint64_t most) const {
  const auto given = text(name);
  if (!given) return std::nullopt;
  const auto value = parse_count(*given);
  const bool unbounded = most == std::numeric_limits<std::uint64_t>::max();
  require(value && *value >= least && *value <= most, "--", name, " needs a whole number from ",
          least, unbounded ? " up" : " to " + count_text(most), ", not ", in_quotes(*given));
  return value;
}

bool SettingsReader::flag(const std::string& name) const {
  return choice(name, {"false", "true", "no", "yes", "off", "on", "0", "1"}) % 2 == 1;
}

std::size_t SettingsReader::choice(const std::string& name,
                                   const std::vector<std::string>& choices) const {
  const auto value = text(name);
  if (!value) return 0;
  const auto found = std::find(choices.begin(), choices.end(), lower_case(trimmed(*value)));
  require(found != choices.end(), "--", name, " cannot be ", in_quotes(*value), "; use one of ",
          joined(choices, ", "));
  return found - choices.begin();
}

}  // namespace mobiq
