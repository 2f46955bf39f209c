#include "mobiq/construct/construct.hpp"

#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/terminal/output_file.hpp"
#include "cli/terminal/progress.hpp"
#include "core/require.hpp"
#include "formula/formula.hpp"
#include "mobiq/rule_files/rule_file.hpp"
#include "problem/problem.hpp"

namespace mobiq::cli {
namespace {

/// A formula at 1 to `count` of its index, or a list of at most so many such formulas.
std::vector<double> sequence_from(const std::string& text, const std::string& index,
                                  std::size_t count, std::size_t dim) {
  auto items = split_list(text);
  if (!std::ranges::all_of(items, [](const auto& item) { return parse_number(item).has_value(); }))
    items = split_list(text, ",;");
  if (items.empty()) items = {text};
  require(items.size() == 1 || items.size() <= count, "the list ", in_quotes(text), " has ",
          items.size(), " weights where at most ", count,
          " can be used; shorten it, and write decimals as 0.5");
  const FormulaScope scope{.dim = dim, .names = {index}};
  std::vector<double> values;
  for (const std::string& item : items) {
    Formula formula({item}, scope);
    do {
      values.push_back(formula(std::array{static_cast<double>(values.size() + 1)}));
    } while (items.size() == 1 && values.size() < count);
  }
  require(std::ranges::any_of(values, [](double value) { return value != 0; }), "the weights ",
          in_quotes(text), " are all 0, which makes every rule as good as any; give positive ones");
  return values;
}

SearchOptions search_from(const SettingsReader& read) {
  require(read.has("dim") && read.has("points"), "construct needs --dim and --points");
  SearchOptions search;
  search.kind =
      static_cast<SearchOptions::Kind>(read.choice("kind", {"lattice", "polynomial-lattice"}));
  search.dim = *read.count("dim", 1, max_dim);
  search.points = *read.count("points", 1, max_points);
  search.min_points = read.count("min-points").value_or(0);
  search.smoothness = static_cast<unsigned>(read.count("smoothness", 1, 4).value_or(1));
  search.weights.spod = read.flag("spod");
  // Order weights alone are order-dependent weights.
  search.weights.product =
      sequence_from(read.text("weights").value_or(search.weights.spod         ? "0.1/j^2"
                                                  : read.has("order-weights") ? "1"
                                                                              : "1/j^2"),
                    "j", search.dim, search.dim);
  if (const auto orders = read.text("order-weights")) {
    search.weights.order = sequence_from(
        *orders, "l", search.dim * (search.weights.spod ? search.smoothness : 1), search.dim);
  }
  return search;
}

/// The command that gives the same rule, as a shell reads it.
std::string command_text(const Settings& settings) {
  std::string command = "mobiq construct";
  for (const Option& option : options_of(construct_command)) {
    const std::string& name = option.name;
    if (!settings.contains(name) || name == "output" || name == "overwrite" || name == "progress" ||
        name == "quiet")
      continue;
    if (option.value.empty() && !SettingsReader(settings).flag(name)) continue;
    command += concat(" --", name);
    if (!option.value.empty()) command += concat(" ", shell_word(settings.at(name)[0]));
  }
  return command;
}

}  // namespace

int construct(const Invocation& invocation) {
  const auto& [settings, files] = invocation.arguments;
  require(files.empty(), "construct takes only options; the file to write goes after --output");
  const SettingsReader read(settings);
  SearchOptions search = search_from(read);
  const OutputFile output(read);

  ProgressDisplay display(read, "coordinates");
  search.progress = [&](std::size_t done) {
    const double seconds = invocation.clock.seconds();
    const double left = seconds * static_cast<double>(search.dim - done) /
                        static_cast<double>(std::max<std::size_t>(done, 1));
    display.show({"search", done, search.dim, seconds, left});
  };
  const std::string text =
      search.kind == SearchOptions::Kind::lattice
          ? rule_text(construct_lattice(search), command_text(settings))
          : rule_text(construct_polynomial_lattice(search), command_text(settings));
  display.clear();
  output.write(text);
  return exit_done;
}

}  // namespace mobiq::cli
