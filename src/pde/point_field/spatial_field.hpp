// A random field on a box, for any points in it. It knows no mesh.
#pragma once

#include <memory>
#include <optional>

#include "mobiq/maps/weight.hpp"
#include "pde/point_field/kriging.hpp"
#include "pde/point_field/rough_field.hpp"

namespace mobiq::pde {

/// The sum of an expansion and, if it has all its terms, a rough part; then perhaps conditioned.
/// Its variables are the expansion's, the rough part's leading ones, and the measurements' errors.
struct SpatialField {
  SpatialField(const SineSeries& series, const Box& domain);
  /// The coarsest level has cells of about `spacing`. Throws InputError.
  SpatialField(const MaternField& field, const Box& domain, double spacing);

  std::size_t expansion_terms() const { return expansion ? expansion->terms : 0; }
  std::size_t variables() const;
  /// Gives a model that ends with these variables its notes, its order and its check of weights.
  void describe(Model& model) const;

  Box box;
  std::shared_ptr<const Expansion> expansion;
  std::optional<RoughField> rough;
  std::optional<Kriging> kriging;
  std::vector<std::string> notes;
  /// The variance that a level lacks falls by 2 to this power.
  double order = HUGE_VAL;
};

/// The widest cells on which a multilevel run with all terms may start. On wider ones the field is
/// noise from cell to cell, and the levels would agree without being right.
double widest_spacing(std::size_t dim, const MaternField& field);

}  // namespace mobiq::pde
