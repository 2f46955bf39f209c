#include "mobiq/pde/diffusion.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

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

void describe_truncation(const std::vector<double>& eigenvalues, double variance,
                         std::vector<std::string>& notes) {
  const double captured = std::accumulate(eigenvalues.begin(), eigenvalues.end(), 0.0) / variance;
  const double lost = 1 - captured;
  notes.push_back(
      concat("the ", eigenvalues.size(), " Karhunen-Loève terms capture ",
             lost < 1e-8 ? "over 99.999999" : rounded_text(100 * captured, lost < 1e-4 ? 8 : 5),
             "% of the Matérn variance; the error bar does not cover the rest"));
  if (const auto idle = std::ranges::count(eigenvalues, 0.0); idle > 0) {
    notes.push_back(concat("the last ", idle,
                           " terms are below rounding error and have no effect; lower --dim"));
  }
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
    describe_truncation(modes.eigenvalues, matern->variance, notes);
    return std::move(modes.expansion);
  }
  pde::Expansion expansion = pde::grid_expansion(dim, std::get<GridModes>(problem.random_field));
  check_terms(expansion.terms, dim, cells);
  return expansion;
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

  std::vector<std::string> notes;
  const auto expansion =
      std::make_shared<const pde::Expansion>(expand(problem, sizes.back(), notes));
  general.terms = expansion->terms;
  general.expansion = [expansion](std::size_t /*cells*/) { return std::shared_ptr(expansion); };
  general.field_operations = [expansion](std::size_t cells) {
    return pde::FieldSampler::operations(*expansion, cells);
  };
  general.load = [source = problem.source](const pde::Grid& grid) {
    return pde::load_of_formula(source, grid);
  };
  Model model = pde::mesh_model(general, sizes);
  model.identity.merge(identity);
  model.options = model.identity;
  model.notes = std::move(notes);
  // Jumps in the coefficient make the solution singular where they meet.
  const auto* modes = std::get_if<GridModes>(&problem.random_field);
  if ((modes != nullptr && modes->on_cells) ||
      (sizes.size() > 1 && pde::has_jumps(problem.mean_coefficient, dim)))
    model.level_order = 1;
  if (problem.form == CoefficientForm::affine) {
    model.weights = {Weight::uniform(-1, 1)};
    model.check_weights = [expansion, mean = problem.mean_coefficient](const auto& weights) {
      pde::require_positive(expansion, mean, weights);
    };
  }
  return model;
} catch (const Error&) {
  rethrow_with_member_names();
}

}  // namespace mobiq
