// The ways in which a plain member of `Job` is read from settings and stored in them. What is
// stored is the problem's value, so a default that was filled in equals one that was given.
#pragma once

#include <algorithm>
#include <limits>

#include "core/text.hpp"
#include "problem/option.hpp"
#include "problem/problem.hpp"

namespace mobiq::bindings {

/// A new option must be stored `unless_default`. Older files lack it, and could not be resumed.
enum class Stored { unless_default, always };

/// `parse(reader, name)` gives the member's value, and `spell(value)` its stored texts.
template <class Value, class Parse, class Spell>
Binding member_binding(Value Job::*member, Stored stored, Parse parse, Spell spell) {
  return {[=](const SettingsReader& read, const std::string& name, Job& job) {
            if (read.has(name)) job.*member = parse(read, name);
          },
          [=](const Job&, const Problem& problem, const std::string& name, Settings& settings) {
            const Job defaults;
            if (stored == Stored::always || problem.*member != defaults.*member)
              settings[name] = {spell(problem.*member)};
          }};
}

/// The texts of a list with a value for each variable, or one text if all are the same.
template <class Value, class Spell>
std::vector<std::string> list_texts(const std::vector<Value>& values, const Spell& spell) {
  std::vector<std::string> texts(values.size());
  std::transform(values.begin(), values.end(), texts.begin(), spell);
  if (std::adjacent_find(texts.begin(), texts.end(), std::not_equal_to()) == texts.end())
    texts.resize(std::min<std::size_t>(texts.size(), 1));
  return texts;
}

inline Binding flag(bool Job::*member) {
  return member_binding(
      member, Stored::unless_default,
      [](const SettingsReader& read, const std::string& name) { return read.flag(name); },
      [](bool value) { return std::string(value ? "true" : "false"); });
}

inline Binding number(double Job::*member, Stored stored = Stored::unless_default) {
  return member_binding(
      member, stored,
      [](const SettingsReader& read, const std::string& name) {
        return read.number(name).value_or(0);
      },
      exact_text);
}

/// Binds a list with one number for all variables, or one for each.
inline Binding numbers(std::vector<double> Job::*member) {
  return member_binding(
      member, Stored::unless_default,
      [](const SettingsReader& read, const std::string& name) { return read.numbers(name); },
      [](const std::vector<double>& values) { return list_texts(values, exact_text); });
}

inline Binding text(std::string Job::*member) {
  return member_binding(
      member, Stored::unless_default,
      [](const SettingsReader& read, const std::string& name) {
        return read.text(name).value_or("");
      },
      [](const std::string& value) { return value; });
}

/// Binds an option that may be repeated, and whose values are not split.
inline Binding texts(std::vector<std::string> Job::*member) {
  return member_binding(
      member, Stored::unless_default,
      [](const SettingsReader& read, const std::string& name) { return read.texts(name); },
      [](const std::vector<std::string>& values) { return values; });
}

inline constexpr std::uint64_t unbounded = std::numeric_limits<std::uint64_t>::max();

/// Binds a whole number from `least` to `most`.
template <std::unsigned_integral Count>
Binding whole(Count Job::*member, std::uint64_t least, std::uint64_t most,
              Stored stored = Stored::unless_default) {
  return member_binding(
      member, stored,
      [=](const SettingsReader& read, const std::string& name) {
        return static_cast<Count>(read.count(name, least, most).value_or(0));
      },
      [](Count value) { return concat(value); });
}

inline Binding whole(std::optional<std::size_t> Job::*member, std::uint64_t least,
                     std::uint64_t most) {
  return member_binding(
      member, Stored::unless_default,
      [=](const SettingsReader& read, const std::string& name) {
        return read.count(name, least, most);
      },
      [](const std::optional<std::size_t>& value) { return concat(value.value_or(0)); });
}

/// `words` are in the order of the enumeration.
template <class Enumeration>
Binding choice(Enumeration Job::*member, const std::vector<std::string>& words,
               Stored stored = Stored::unless_default) {
  return member_binding(
      member, stored,
      [=](const SettingsReader& read, const std::string& name) {
        return static_cast<Enumeration>(read.choice(name, words));
      },
      [=](Enumeration value) { return words[static_cast<std::size_t>(value)]; });
}

}  // namespace mobiq::bindings
