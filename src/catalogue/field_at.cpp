#include "catalogue/field_at.hpp"

#include <cmath>

#include "catalogue/random_field.hpp"
#include "core/digest.hpp"
#include "core/input/point_table.hpp"
#include "core/require.hpp"
#include "external/assembly.hpp"
#include "pde/identity.hpp"
#include "pde/point_field/point_field.hpp"
#include "pde/solver/lazy.hpp"
#include "problem/variables/variables.hpp"

namespace mobiq::catalogue {
namespace {

/// A solver's mesh in a plane often has a column z all the same.
PointTable points_in(const std::string& path) {
  PointTable table = read_points(path);
  while (table.dim > 1 && pde::Box::around(table.dim, table.points).side(table.dim - 1) == 0) {
    --table.dim;
    for (pde::Point& point : table.points) point[table.dim] = 0;
  }
  return table;
}

/// Its box holds the points of all levels.
std::shared_ptr<const pde::SpatialField> field_around(const SettingsReader& read,
                                                      const std::vector<PointTable>& tables,
                                                      Settings& identity) {
  const std::size_t dim = tables[0].dim;
  pde::Box box = pde::Box::around(dim, tables[0].points);
  for (const PointTable& table : tables) {
    require(table.dim == dim, "the files of --field-at have different numbers of coordinates");
    for (const pde::Point& point : table.points) box.include(point);
  }
  long double volume = 1;
  for (std::size_t axis = 0; axis < dim; ++axis) {
    require(box.side(axis) > 0, "the points of --field-at all have the same ", "xyz"[axis],
            "; drop that column");
    volume *= box.side(axis);
  }
  const auto field = random_field_from(read, 0);
  identity[pde::field_terms_key] = read.texts(pde::field_terms_key);
  if (const auto* series = std::get_if<SineSeries>(&field)) {
    pde::add_settings(*series, identity);
    return std::make_shared<const pde::SpatialField>(*series, box);
  }
  const auto* matern = std::get_if<MaternField>(&field);
  require(matern != nullptr,
          "--field-at needs --dim, the number of the random field's terms, or --dim auto");
  pde::add_settings(*matern, identity);
  // Triangles have two centroids for each square of their size, and tetrahedra six for a cube.
  const std::size_t cells =
      std::max<std::size_t>(tables[0].points.size() / (dim == 3 ? 6 : dim), 1);
  const auto spacing = static_cast<double>(std::pow(volume / cells, 1.0L / dim));
  if (matern->all_terms) {
    require(read.flag("multilevel") && read.has("levels"),
            "--dim auto needs --multilevel and --levels, since the finer levels take the further "
            "terms");
    require(spacing <= 2 * pde::widest_spacing(dim, *matern),
            "the first points of --field-at are about ", rounded_text(spacing, 2),
            " apart, which is too far to follow this --matern-length; drop the coarsest levels");
  }
  return std::make_shared<const pde::SpatialField>(*matern, box, spacing);
}

BatchFunction with_field_values(std::shared_ptr<const pde::PointField> field, std::size_t named,
                                BatchFunction model) {
  const auto scratch = std::make_shared<pde::PointField::Scratch>(field->make_scratch());
  const auto inputs = std::make_shared<Columns>(named + field->size(), pde::block);
  return [=, field = std::move(field), model = std::move(model)](Nodes nodes, Values values) {
    for (std::size_t first = 0; first < nodes.size(); first += pde::block) {
      const std::size_t count = std::min(pde::block, nodes.size() - first);
      field->sample(nodes, first, count, *scratch);
      for (std::size_t j = 0; j < inputs->columns(); ++j)
        std::copy_n(j < named ? &nodes[j][first] : scratch->values[0] + (j - named) * pde::block,
                    count, (*inputs)[j]);
      model(inputs->nodes(count), {&values[0][first], count, values.columns(), values.stride()});
    }
  };
}

}  // namespace

std::size_t space_dim_of_points(const SettingsReader& read) {
  return points_in(read.texts("field-at").at(0)).dim;
}

Model model_with_field(const SettingsReader& read, ExternalOptions options,
                       const MakeOwnModel& make) {
  const std::vector<std::string> paths = read.texts("field-at");
  const std::vector<double> all_levels = options.levels;
  require(paths.size() == 1 || paths.size() == all_levels.size(), "--field-at is given ",
          paths.size(), " times for ", all_levels.size(),
          " --levels; give one file for all, or one for each");
  std::vector<PointTable> tables;
  Settings identity{{"field-at", paths}};
  for (const std::string& path : paths) {
    const std::vector<pde::Point>& points = tables.emplace_back(points_in(path)).points;
    identity["field-at-data"].push_back(concat(digest(
        {reinterpret_cast<const char*>(points.data()), points.size() * sizeof(pde::Point)})));
  }
  const auto field = field_around(read, tables, identity);
  const std::vector<Variable> named = own_variables(read);

  // The levels may have different numbers of inputs, so each is a model of its own.
  const std::vector<double> costs = options.cost;
  std::vector<Level> levels;
  Model model;
  std::uint64_t calls_made = 0;
  std::vector<std::string> vector_sizes;
  for (std::size_t l = 0; l < std::max<std::size_t>(all_levels.size(), 1); ++l) {
    const std::vector<pde::Point>& points = tables[std::min(l, tables.size() - 1)].points;
    std::vector<std::string> inputs;
    inputs.reserve(named.size() + points.size());
    for (const Variable& variable : named) inputs.push_back(variable.name);
    for (std::size_t k = 0; k < points.size(); ++k)
      inputs.push_back(concat(field_variable_prefix, k + 1));
    options.dim = inputs.size();
    options.cost.clear();
    if (!all_levels.empty()) options.levels = {all_levels[l]};
    model = make(options, inputs);
    options.outputs = model.outputs;
    calls_made += model.calls_made;
    std::ranges::copy(SettingsReader(model.identity).texts(external::vector_sizes_key),
                      std::back_inserter(vector_sizes));
    const auto at_points = std::make_shared<pde::Lazy<pde::PointField>>(
        [=] { return std::make_shared<const pde::PointField>(field, l, points); });
    levels.push_back({model.level_name,
                      [at_points, count = named.size(), inner = model.make_evaluator] {
                        return with_field_values(at_points->get(), count, inner());
                      },
                      model.cost});
  }
  options.levels = all_levels;
  options.cost = costs;
  external::check_options(options);
  for (std::size_t l = 0; l < levels.size(); ++l)
    levels[l].cost = external::level_cost(options, l, model.cost / external::cost_units_per_second);
  model.make_evaluator = levels.back().make_evaluator;
  model.cost = levels.back().cost;
  model.coarser_levels.assign(levels.begin(), levels.end() - 1);
  model.dim = named.size() + field->variables();
  model.calls_made = calls_made;
  model.identity.erase("levels");
  external::add_settings(options, model.identity);
  if (!vector_sizes.empty()) model.identity[external::vector_sizes_key] = vector_sizes;
  model.identity.merge(identity);
  model.options = model.identity;
  field->describe(model);
  return model;
}

}  // namespace mobiq::catalogue
