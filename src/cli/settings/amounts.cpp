#include "cli/settings/amounts.hpp"

#include "cli/options/option_table.hpp"
#include "core/input/settings_reader.hpp"
#include "core/require.hpp"
#include "problem/problem.hpp"

namespace mobiq::cli {

void check_repeats(const std::string& name, std::size_t times) {
  const std::size_t most = name == "expr" ? max_estimates : max_dim;
  require(times <= most, name, " is past the limit of ", most, " values; give fewer");
}

void check_amounts(const Settings& settings) {
  const SettingsReader read(settings);
  // No list is longer than that of the variables. Each item would take more memory than its text.
  for (const Option& option : options_of(run_command)) {
    if (!option.has(is_list)) continue;
    const std::string& name = option.name;
    const std::string list = joined(read.texts(name), ",");
    require(
        split_list(list, name == "outputs" ? ",;" : list_separators, max_dim + 1).size() <= max_dim,
        "--", name, " is past the limit of ", max_dim, " values; give fewer");
  }
  const bool is_auto = lower_case(trimmed(read.text("dim").value_or(""))) == "auto";
  const std::size_t dim = is_auto ? 0 : read.count("dim", 1, max_dim).value_or(0);
  for (const std::string name : {"weight", "weight-expr", "scale", "centre"}) {
    const std::size_t count = (name == "weight-expr" ? read.texts(name) : read.list(name)).size();
    require(dim == 0 || count <= 1 || count == dim, "--", name, " has ", count, " values for ", dim,
            " variables; give one for all, or one for each");
  }
  // A resumed run has the replicates of its file, so here the default is not assumed.
  const std::size_t outputs = read.texts("expr").size() * (read.flag("variance") ? 2 : 1);
  require(outputs * read.count("replicates", 1, max_replicates).value_or(1) <= max_estimates,
          outputs, " outputs times --replicates is past the limit of ", max_estimates);
}

}  // namespace mobiq::cli
