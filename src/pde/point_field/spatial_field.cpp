#include "pde/point_field/spatial_field.hpp"

#include <bit>

#include "core/require.hpp"
#include "pde/limits.hpp"

namespace mobiq::pde {
namespace {

/// Measurements may lie outside the domain, but one further out than its size is in other units.
Box box_with_data(Box box, const std::vector<FieldValue>& data) {
  const Box domain = box;
  for (const FieldValue& measured : data) {
    for (std::size_t axis = 0; axis < box.dim; ++axis) {
      require(measured.point[axis] >= domain.low[axis] - domain.longest_side() &&
                  measured.point[axis] <= domain.high[axis] + domain.longest_side(),
              "--field-data has the point ", point_text(box.dim, measured.point),
              ", far outside the domain from ", point_text(box.dim, domain.low), " to ",
              point_text(box.dim, domain.high), "; check its columns and units");
    }
    box.include(measured.point);
  }
  return box;
}

Index cells_of_spacing(const Box& box, double spacing) {
  constexpr double least_cells = 4, rounding = 0.999;
  Index cells{1, 1, 1};
  for (std::size_t axis = 0; axis < box.dim; ++axis) {
    cells[axis] = std::bit_ceil(static_cast<std::size_t>(
        std::max(std::ceil(rounding * box.side(axis) / spacing), least_cells)));
  }
  require(volume(cells) <= max_coarsest_field_cells,
          "--dim auto needs a coarsest level whose cells would fill its bounding box at most ",
          max_coarsest_field_cells, " times; start from a coarser mesh, or raise --matern-length");
  return cells;
}

}  // namespace

SpatialField::SpatialField(const SineSeries& series, const Box& domain) : box(domain) {
  require(series.terms >= 1 && series.terms <= max_terms, "the random field needs from 1 to ",
          max_terms, " variables, not ", series.terms, "; change --dim");
  require(std::isfinite(series.amplitude), "--amplitude must be finite");
  expansion = std::make_shared<const Expansion>(sine_expansion(box.dim, series));
}

SpatialField::SpatialField(const MaternField& field, const Box& domain, double spacing)
    : box(box_with_data(domain, field.data)) {
  CubeCovariance covariance{box.dim, matern_lengths(box.dim, field), field.smoothness,
                            field.variance};
  for (std::size_t axis = 0; axis < box.dim; ++axis) {
    const double length = covariance.lengths[axis];
    require(length >= 1e-3 * box.side(axis) && length <= 1e3 * box.side(axis),
            "--matern-length must be from 0.001 to 1000 times the domain's side of ",
            box.side(axis), ", not ", length);
    covariance.lengths[axis] /= box.side(axis);
  }
  if (field.all_terms) {
    rough.emplace(covariance, cells_of_spacing(box, spacing));
    order = 2 * field.smoothness;
    expansion = std::make_shared<const Expansion>(whole_expansion(covariance));
    if (expansion->terms == 0) expansion.reset();
    notes.push_back(
        concat("the Matérn field has all its terms: ", expansion_terms() + rough->leading.size(),
               " are variables, and each finer level adds shorter waves"));
  } else {
    KarhunenLoeve modes = matern_expansion(covariance, field.terms);
    notes = describe_truncation(modes.eigenvalues, field.variance);
    expansion = std::make_shared<const Expansion>(std::move(modes.expansion));
  }
  if (field.data.empty()) return;
  kriging.emplace(field, box);
  const auto [low, high] = std::ranges::minmax(field.data, {}, &FieldValue::value);
  notes.push_back(concat("g is conditioned on ", field.data.size(), " measured values, from ",
                         rounded_text(low.value), " to ", rounded_text(high.value)));
}

std::size_t SpatialField::variables() const {
  return expansion_terms() + (rough ? rough->leading.size() : 0) +
         (kriging ? kriging->noisy_values() : 0);
}

void SpatialField::describe(Model& model) const {
  constexpr double least_order = 0.5;
  model.notes.insert(model.notes.end(), notes.begin(), notes.end());
  model.level_order = std::min(model.level_order, std::max(order, least_order));
  if (!rough && !kriging) return;
  model.check_weights = [count = variables()](const std::vector<Weight>& weights) {
    for (const Weight& weight : std::span(weights).last(count)) {
      require(weight.description() == Weight::normal().description(),
              "with --dim auto or --field-data, the field's variables are standard normal; drop "
              "--weight");
    }
  };
}

double widest_spacing(std::size_t dim, const MaternField& field) {
  const std::array<double, 3> lengths = matern_lengths(dim, field);
  return *std::min_element(lengths.begin(), lengths.begin() + static_cast<long>(dim));
}

}  // namespace mobiq::pde
