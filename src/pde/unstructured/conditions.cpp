#include "pde/unstructured/conditions.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include "core/require.hpp"
#include "distributions/density.hpp"

namespace mobiq::pde {
namespace {

std::set<std::string> words_of(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return std::isalnum(c) == 0 && c != '_'; }, ' ');
  const std::vector<std::string> words = split_list(text, " ");
  return {words.begin(), words.end()};
}

/// The place of the = after a name, which is no part of a comparison.
std::size_t end_of_name(std::string_view entry) {
  const std::size_t equals = entry.find('=');
  const bool compares = equals == std::string_view::npos || equals == 0 ||
                        entry.substr(equals).starts_with("==") ||
                        entry.find_first_of("<>!") == equals - 1;
  return compares ? std::string_view::npos : equals;
}

class ConditionReader {
 public:
  ConditionReader(const MeshDiffusion& problem, const SimplexMesh& mesh)
      : mesh_(mesh), scope_{mesh.dim + problem.variables.size(), {"x", "y", "z"}} {
    scope_.names.resize(mesh.dim);
    for (const Variable& variable : problem.variables) {
      require(std::ranges::count(scope_.names, variable.name) == 0, "--variable ",
              in_quotes(variable.name),
              " has the name of a coordinate or of another variable; rename it");
      scope_.names.push_back(variable.name);
    }
  }

  std::vector<PartFormula> of_regions(const std::string& option,
                                      const std::vector<std::string>& entries) {
    std::vector<PartFormula> found = read(option, entries, mesh_.regions);
    if (std::ranges::all_of(found, [](const PartFormula& entry) { return entry.part.has_value(); }))
      found.push_back(compile(std::nullopt, option, "1"));
    return found;
  }

  std::vector<PartFormula> of_boundaries(const std::string& option,
                                         const std::vector<std::string>& entries) {
    for (const std::string& entry : entries) {
      require(end_of_name(entry) != std::string::npos, option, " ", in_quotes(entry),
              " needs the form 'NAME = formula'; ", list_of_parts(mesh_));
    }
    return read(option, entries, mesh_.boundaries);
  }

  bool has_used(const std::string& name) const { return used_.contains(name); }

 private:
  std::vector<PartFormula> read(const std::string& option, const std::vector<std::string>& entries,
                                const std::vector<MeshPart>& parts) {
    std::vector<PartFormula> found;
    for (const std::string_view entry : entries) {
      const std::size_t equals = end_of_name(entry);
      const bool is_named = equals != std::string_view::npos;
      const std::string_view name = trimmed(entry.substr(0, equals));
      const auto part = is_named ? find_part(parts, name) : std::nullopt;
      const std::string source = is_named ? concat(option, " ", in_quotes(name)) : option;
      require(part || !is_named, source, " names no ",
              &parts == &mesh_.regions ? "region" : "boundary", " of the mesh; ",
              list_of_parts(mesh_));
      require(std::ranges::count(found, part, &PartFormula::part) == 0, source,
              " is given twice; drop one");
      found.push_back(compile(part, source, std::string(entry.substr(is_named ? equals + 1 : 0))));
    }
    return found;
  }

  PartFormula compile(std::optional<std::size_t> part, const std::string& source,
                      const std::string& text) try {
    const std::set<std::string> words = words_of(text);
    used_.insert(words.begin(), words.end());
    const auto is_used = [&](const std::string& name) { return words.contains(name); };
    const std::span names(scope_.names);
    return {part, source, Formula({std::string(trimmed(text))}, scope_),
            std::ranges::any_of(names.first(mesh_.dim), is_used),
            std::ranges::any_of(names.subspan(mesh_.dim), is_used)};
  } catch (const InputError& error) {
    throw InputError(concat(
        source, " needs a formula in the coordinates and the names of --variable: ", error.what()));
  }

  const SimplexMesh& mesh_;
  FormulaScope scope_;
  std::set<std::string> used_;
};

}  // namespace

Conditions::Conditions(const MeshDiffusion& problem, const SimplexMesh& mesh) {
  ConditionReader read(problem, mesh);
  mean_coefficients = read.of_regions("--mean-coefficient", problem.mean_coefficients);
  has_default_coefficient = mean_coefficients.size() > problem.mean_coefficients.size();
  sources = read.of_regions("--source", problem.sources);
  boundaries = read.of_boundaries("--boundary", problem.boundaries);
  fluxes = read.of_boundaries("--flux", problem.fluxes);
  require(!boundaries.empty(),
          "with no given u the solution is not determined; give it on a boundary, as in "
          "--boundary '",
          mesh.boundaries[0].name, " = 0'; ", list_of_parts(mesh));
  for (const auto& [name, weight] : problem.variables) {
    require(weight.density().integrable, "--variable ", in_quotes(name),
            " needs a weight of finite mass");
    typical_variables.push_back(quantile(weight.density(), 0.5, false));
    if (!read.has_used(name)) idle_variables.push_back(name);
  }
}

std::optional<std::size_t> find_part(const std::vector<MeshPart>& parts, std::string_view name) {
  if (name.size() > 1 && (name[0] == '"' || name[0] == '\'') && name.back() == name[0])
    name = name.substr(1, name.size() - 2);
  auto found = std::ranges::find(parts, name, &MeshPart::name);
  const auto fits = [&](const MeshPart& part) { return lower_case(part.name) == lower_case(name); };
  if (found == parts.end() && std::ranges::count_if(parts, fits) == 1)
    found = std::ranges::find_if(parts, fits);
  return found == parts.end() ? std::nullopt : std::optional<std::size_t>(found - parts.begin());
}

std::string list_of_parts(const SimplexMesh& mesh) {
  const auto names_of = [](const std::vector<MeshPart>& parts) {
    constexpr std::size_t most_named = 30;
    std::vector<std::string> names;
    for (const MeshPart& part : parts) {
      if (names.size() <= most_named)
        names.push_back(names.size() < most_named ? in_quotes(part.name) : "...");
    }
    return names.empty() ? "none" : joined(names, ", ");
  };
  return concat("the mesh's boundaries are ", names_of(mesh.boundaries), ", and its regions ",
                names_of(mesh.regions));
}

}  // namespace mobiq::pde
