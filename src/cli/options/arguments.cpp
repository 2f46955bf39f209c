#include "cli/options/arguments.hpp"

#include <boost/program_options.hpp>
#include <sstream>

#include "core/require.hpp"
#include "core/spelling.hpp"

namespace mobiq::cli {
namespace {

namespace po = boost::program_options;

constexpr unsigned help_width = 100;

void add(const Option& option, po::options_description& to) {
  const std::string &name = option.name, &help = option.help;
  if (option.value.empty()) {
    to.add_options()(name.c_str(), help.c_str());
  } else {
    to.add_options()(name.c_str(), po::value<std::string>()->value_name(std::string(option.value)),
                     help.c_str());
  }
}

/// Boost's flags take no value, but --plain=no is how to override a job file's `plain`.
std::pair<std::string, std::string> flag_with_value(const std::string& word,
                                                    const std::vector<Option>& options) {
  for (const Option& option : options) {
    const std::string start = concat("--", option.name, "=");
    if (option.value.empty() && word.starts_with(start) && word != start)
      return {option.name, word.substr(start.size())};
  }
  return {};
}

}  // namespace

Arguments parse_arguments(Command command, const std::vector<std::string>& words) {
  const std::vector<Option> options = options_of(command);
  po::options_description accepted;
  for (const Option& option : options) add(option, accepted);
  // No abbreviations, which a later option could make ambiguous, and no short options, which
  // values such as -x^2 would look like.
  namespace style = po::command_line_style;
  Arguments arguments;
  std::vector<std::string> rest;
  for (const std::string& word : words) {
    const auto [flag, value] = flag_with_value(word, options);
    if (flag.empty()) {
      rest.push_back(word);
    } else {
      arguments.settings[flag].push_back(value);
    }
  }
  try {
    const auto parsed =
        po::command_line_parser(rest)
            .options(accepted)
            .style(style::allow_long | style::long_allow_adjacent | style::long_allow_next)
            .run();
    for (const po::option& option : parsed.options) {
      const std::string value = option.value.empty() ? "true" : option.value[0];
      if (option.string_key.empty()) {
        require(!value.starts_with('-'), in_quotes(value), " is not an option",
                suggestion_for(value.substr(1), command));
        arguments.files.push_back(value);
      } else {
        require(!value.starts_with("--"), "--", option.string_key, " needs a value");
        arguments.settings[option.string_key].push_back(value);
      }
    }
  } catch (const po::unknown_option& error) {
    const std::string given = error.get_option_name();
    throw InputError(concat(in_quotes(given), " is not an option of this command",
                            suggestion_for(given.substr(2, given.find('=') - 2), command)));
  } catch (const po::error& error) {
    throw InputError(concat(error.what(), "; see --help"));
  }
  return arguments;
}

std::string suggestion_for(std::string_view name, Command command) {
  const std::vector<Option> options = options_of(command);
  std::vector<std::string_view> names;
  names.reserve(options.size());
  for (const Option& option : options) names.emplace_back(option.name);
  const auto nearest = nearest_name(name, names);
  return is_misspelling(name, nearest) ? concat("; did you mean --", nearest, "?") : "; see --help";
}

std::string describe_options(Command command) {
  po::options_description all(help_width);
  for (const OptionGroup& group : option_groups(command)) {
    po::options_description section(std::string(group.title), help_width);
    for (const Option& option : group.options) add(option, section);
    all.add(section);
  }
  std::ostringstream text;
  text << all;
  return text.str();
}

}  // namespace mobiq::cli
