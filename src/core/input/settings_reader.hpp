#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

#include "mobiq/core/settings.hpp"

namespace mobiq {

/// Reads typed values from settings, which must outlive it. An option that is not given yields
/// nothing. One that cannot be read throws an InputError that names it.
class SettingsReader {
 public:
  explicit SettingsReader(const Settings& settings) : settings_(settings) {}

  bool has(const std::string& name) const { return settings_.contains(name); }
  std::optional<std::string> text(const std::string& name) const;
  /// The option's values, one for each time that it was given.
  std::vector<std::string> texts(const std::string& name) const;
  /// The same, with each also split at commas and blanks outside brackets.
  std::vector<std::string> list(const std::string& name) const;
  /// The names in each value's list, without their quotes. Blanks separate names only in a list
  /// without commas or semicolons, and only outside quotes.
  std::vector<std::string> names(const std::string& name) const;
  std::optional<double> number(const std::string& name) const;
  std::vector<double> numbers(const std::string& name) const;
  std::optional<std::uint64_t> count(
      const std::string& name, std::uint64_t least = 1,
      std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) const;
  /// From true, yes, on, 1 and their opposites; false if not given.
  bool flag(const std::string& name) const;
  /// The place of the value among `choices`; the first if not given.
  std::size_t choice(const std::string& name, const std::vector<std::string>& choices) const;

 private:
  const Settings& settings_;
};

}  // namespace mobiq
