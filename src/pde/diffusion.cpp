#include "mobiq/pde/diffusion.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/input/option_names.hpp"
#include "core/require.hpp"
#include "pde/field/field_sampler.hpp"
#include "pde/field/positivity.hpp"
#include "pde/identity.hpp"
#include "pde/limits.hpp"
#include "pde/mesh/quadrature.hpp"
#include "pde/mesh_model.hpp"

namespace mobiq {
namespace {

void check_terms(std::size_t terms, std::size_t dim, std::size_t cells) {
  require(terms >= 1 && terms <= pde::max_terms, "the random field needs from 1 to ",
          pde::max_terms, " variables, not ", terms, "; change --dim");
  require(dim > 1 || terms * cells <= pde::max_cells_times_terms,
          "diffusion1d needs --mesh times --dim up to ", count_text(pde::max_cells_times_terms));
}

pde::Expansion expand(const Diffusion& problem, std::size_t cells,
                      std::vector<std::string>& notes) {
  const std::size_t dim = problem.space_dim;
  if (const auto* series = std::get_if<SineSeries>(&problem.random_field)) {
    check_terms(series->terms, dim, cells);
    require(std::isfinite(series->amplitude), "--amplitude must be finite");
    return pde::sine_expansion(dim, *series);
  }
  if (const auto* matern = std::get_if<MaternField>(&problem.random_field)) {
    check_terms(matern->terms, dim, cells);
    pde::KarhunenLoeve modes = pde::matern_expansion(dim, *matern);
    notes = pde::describe_truncation(modes.eigenvalues, matern->variance);
    return std::move(modes.expansion);
  }
  pde::Expansion expansion = pde::grid_expansion(dim, std::get<GridModes>(problem.random_field));
  check_terms(expansion.terms, dim, cells);
  return expansion;
}

std::vector<pde::Point> midpoints(std::size_t dim, std::size_t cells) {
  const pde::Sites sites{cells};
  std::vector<pde::Point> points;
  pde::for_each_index({}, pde::cube(dim, cells), [&](const pde::Index& at) {
    points.push_back({sites.position(at[0]), sites.position(at[1]), sites.position(at[2])});
  });
  return points;
}

/// A field with all its terms, or a conditioned one, is no sum of a few modes. So it is taken at
/// the cells' midpoints.
Model with_point_field(pde::BoundaryValueProblem problem, const MaternField& matern,
                       const std::vector<std::size_t>& sizes) {
  const std::size_t dim = problem.dim, coarsest = sizes[0];
  const double spacing = 1 / static_cast<double>(coarsest);
  require(problem.form == CoefficientForm::lognormal,
          "--dim auto and --field-data need a lognormal --coefficient");
  if (matern.all_terms) {
    require(sizes.size() > 1,
            "--dim auto needs --multilevel, whose finer levels take the further terms");
    require(spacing <= 2 * pde::widest_spacing(dim, matern),
            "with --dim auto the first mesh must follow the field, so --coarsest-mesh must be at "
            "least ",
            std::ceil(0.5 / pde::widest_spacing(dim, matern)));
  }
  const auto field = std::make_shared<const pde::SpatialField>(matern, pde::Box{dim}, spacing);
  const auto level_of = [=](std::size_t cells) {
    return static_cast<std::size_t>(std::countr_zero(cells / coarsest));
  };
  problem.terms = field->variables();
  problem.point_field = [=](std::size_t cells) {
    return std::make_shared<const pde::PointField>(field, level_of(cells), midpoints(dim, cells));
  };
  problem.field_operations = [=](std::size_t cells) {
    return pde::PointField::operations(*field, level_of(cells),
                                       static_cast<double>(pde::volume(pde::cube(dim, cells))));
  };
  Model model = pde::mesh_model(problem, sizes);
  model.identity[pde::field_terms_key] = {pde::terms_text(matern)};
  field->describe(model);
  return model;
}

Model with_expansion(pde::BoundaryValueProblem general, const Diffusion& problem,
                     const std::vector<std::size_t>& sizes) {
  std::vector<std::string> notes;
  const auto expansion =
      std::make_shared<const pde::Expansion>(expand(problem, sizes.back(), notes));
  general.terms = expansion->terms;
  general.expansion = [expansion](std::size_t /*cells*/) { return std::shared_ptr(expansion); };
  general.field_operations = [expansion](std::size_t cells) {
    return pde::FieldSampler::operations(*expansion, cells);
  };
  Model model = pde::mesh_model(general, sizes);
  model.notes = std::move(notes);
  if (problem.form == CoefficientForm::affine) {
    model.weights = {Weight::uniform(-1, 1)};
    model.check_weights = [expansion, mean = problem.mean_coefficient](const auto& weights) {
      pde::require_positive(expansion, mean, weights);
    };
  }
  return model;
}

}  // namespace

Model diffusion_model(const Diffusion& problem, const Meshes& meshes) try {
  const std::size_t dim = problem.space_dim;
  require(dim >= 1 && dim <= 3, "a diffusion model has 1, 2 or 3 space dimensions, not ", dim);
  const std::vector<std::size_t> sizes = pde::mesh_sizes(dim, meshes);
  const std::string centre = concat("u(", joined(std::vector<std::string>(dim, "0.5"), ","), ")");
  pde::BoundaryValueProblem general{.dim = dim,
                                    .form = problem.form,
                                    .mean_coefficient = problem.mean_coefficient,
                                    .sides = problem.sides,
                                    .request = pde::read_request(dim, problem.quantities, centre)};
  Settings identity = pde::settings_of(problem);
  // With nothing changed, the solution on the interval has a closed form.
  if (sizes.size() == 1 && general.request.texts == std::vector{centre} &&
      identity == pde::settings_of({.space_dim = 1})) {
    const std::size_t terms = std::get<SineSeries>(problem.random_field).terms;
    if (terms > 0) return diffusion1d_model(terms, sizes[0]);
  }

  general.load = [source = problem.source](const pde::Grid& grid) {
    return pde::load_of_formula(source, grid);
  };
  const auto* matern = std::get_if<MaternField>(&problem.random_field);
  Model model = matern && (matern->all_terms || !matern->data.empty())
                    ? with_point_field(general, *matern, sizes)
                    : with_expansion(general, problem, sizes);
  model.identity.merge(identity);
  model.options = model.identity;
  // Jumps in the coefficient make the solution singular where they meet.
  const auto* modes = std::get_if<GridModes>(&problem.random_field);
  if ((modes != nullptr && modes->on_cells) ||
      (sizes.size() > 1 && pde::has_jumps(problem.mean_coefficient, dim)))
    model.level_order = std::min(model.level_order, 1.0);
  return model;
} catch (const Error&) {
  rethrow_with_member_names();
}

}  // namespace mobiq
