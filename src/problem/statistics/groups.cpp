#include "problem/statistics/groups.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/require.hpp"
#include "problem/variables/copula.hpp"
#include "problem/variables/variables.hpp"

namespace mobiq {
namespace {

/// The name of each variable's group.
using Membership = std::vector<std::string>;

/// The first and last variable of "NAME", "x[j]" or "x[i:j]".
std::optional<std::pair<std::size_t, std::size_t>> range_named(const Problem& problem,
                                                               std::string_view item) {
  const auto named = std::ranges::find(problem.variables, item, &Variable::name);
  if (const auto j = static_cast<std::size_t>(named - problem.variables.begin());
      named != problem.variables.end())
    return std::pair(j, j);
  if (!item.starts_with("x[") || !item.ends_with(']')) return std::nullopt;
  const std::string_view inside = item.substr(2, item.size() - 3);
  const std::size_t colon = inside.find(':');
  const auto index = [&](std::string_view text) {
    return trimmed(text) == "d" ? problem.dim : parse_count(trimmed(text)).value_or(0);
  };
  const std::size_t first = index(inside.substr(0, colon));
  const std::size_t last =
      colon == std::string_view::npos ? first : index(inside.substr(colon + 1));
  if (first < 1 || last < first || last > problem.dim) return std::nullopt;
  return std::pair(first - 1, last - 1);
}

void join_group(const Problem& problem, std::string_view text, Membership& membership) {
  const std::size_t sign = std::min(text.find('='), text.size());
  const std::string name(trimmed(text.substr(0, sign)));
  const auto items = split_list(text.substr(std::min(sign + 1, text.size())));
  require(is_identifier(name) && !items.empty(), "--group ", in_quotes(text),
          " needs a name, = and its variables, as in 'loads = F1, F2' or 'field = x[3:100]'");
  require(std::ranges::count(membership, name) == 0 && !range_named(problem, name), "--group ",
          in_quotes(name), " has the name of a variable or of another group; give it its own");
  for (const std::string& item : items) {
    const auto range = range_named(problem, item);
    require(range.has_value(), "--group ", in_quotes(name), " has ", in_quotes(item),
            ", which is no variable; use a name of --variable, x[j] or x[i:j], from 1 to ",
            problem.dim);
    for (std::size_t j = range->first; j <= range->second; ++j) {
      require(membership[j].empty() || membership[j] == name, variable_name(problem, j),
              " is in the groups ", in_quotes(membership[j]), " and ", in_quotes(name),
              "; keep it in one");
      membership[j] = name;
    }
  }
}

void require_independent(const Problem& problem, const Membership& membership) {
  const auto& matrix = problem.covariance.empty() ? problem.correlation : problem.covariance;
  for (const auto& set : dependent_sets(matrix, problem.dim)) {
    if (std::ranges::all_of(set, [&](auto j) { return membership[j] == membership[set[0]]; }))
      continue;
    std::vector<std::string> names;
    names.reserve(set.size());
    for (const std::size_t j : set) names.push_back(variable_name(problem, j));
    throw InputError(concat("Sobol' indices have no meaning for dependent variables, and ",
                            in_quotes(joined(names, ", ")),
                            " depend on each other; put them in one group, as in --group 'joint = ",
                            names[0], ", ", names[1], set.size() > 2 ? ", ...'" : "'"));
  }
}

/// A variable that depends on this germ. Those that do must all be in one group.
std::size_t owner_of_germ(const Problem& problem, const Membership& membership, std::size_t germ) {
  const std::size_t dim = problem.dim;
  const auto loading = [&](std::size_t j) {
    const double variance = problem.covariance.empty() ? 1 : problem.covariance[j * dim + j];
    return variance > 0 ? std::abs(problem.factor[j * dim + germ]) / std::sqrt(variance) : 0;
  };
  std::size_t owner = germ;
  for (std::size_t j = 0; j < dim; ++j) owner = loading(j) > loading(owner) ? j : owner;
  // The decomposition of a singular matrix leaves about the root of the rounding error.
  constexpr double rounding = 1e-6;
  for (std::size_t j = 0; j < dim; ++j) {
    require(loading(j) < rounding || membership[j] == membership[owner],
            "the principal components of the covariance mix the groups ", in_quotes(membership[j]),
            " and ", in_quotes(membership[owner]),
            "; put the variables of each group next to each other, or use --correlation");
  }
  return owner;
}

}  // namespace

std::vector<VariableGroup> read_groups(const Problem& problem) {
  Membership membership(problem.dim);
  for (const std::string& text : problem.groups) join_group(problem, text, membership);
  std::vector<VariableGroup> groups;
  std::map<std::string, std::size_t> places;
  for (std::size_t j = 0; j < problem.dim; ++j) {
    if (membership[j].empty()) membership[j] = variable_name(problem, j);
    if (places.emplace(membership[j], groups.size()).second) groups.push_back({membership[j], {}});
  }
  if (!problem.factor.empty()) require_independent(problem, membership);
  for (std::size_t germ = 0; germ < problem.dim; ++germ) {
    const std::size_t owner =
        problem.factor.empty() ? germ : owner_of_germ(problem, membership, germ);
    groups[places.at(membership[owner])].germs.push_back(germ);
  }
  return groups;
}

}  // namespace mobiq
