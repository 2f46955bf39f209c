// Models that solve -div(a ∇u) = f on the unit interval, square or cube, by multilinear finite
// elements on a uniform mesh. The coefficient a depends on the random field g = Σ x_j ψ_j, where
// the x_j are the model's variables and the ψ_j its *modes*. docs/pde.md has the definitions and
// the limits.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "mobiq/models/model.hpp"

namespace mobiq {

/// The modes ψ_j = amplitude j^-decay sin(kπx) sin(lπy) sin(mπz) for j = 1, 2, ..., in the order of
/// rising k² + l² + m², with one sine for each space dimension.
struct SineSeries {
  /// The number of modes, and so of variables. It must be set, from 1 to 10,000.
  std::size_t terms = 0;
  /// The exponent, from 0 to 100.
  double decay = 2;
  double amplitude = 1;
};

/// A measured value of the field g. Of a lognormal coefficient, g is ln(a / a_0).
struct FieldValue {
  /// Coordinates past the domain's dimension are 0.
  std::array<double, 3> point{};
  double value = 0;
  /// Of the measurement's error. If it is positive, the model has a further variable for that.
  double deviation = 0;
};

/// The leading Karhunen–Loève modes of the Matérn covariance, variance 2^(1-ν) s^ν K_ν(s) / Γ(ν),
/// where s = √(2ν) distance / length. A run's error bar does not cover the modes left out,
/// unless the field has `all_terms`.
struct MaternField {
  /// The number of modes, and so of variables. It must be set, from 1 to 2,000.
  std::size_t terms = 0;
  /// The correlation length, from 1e-3 to 1e3 times the domain's side.
  double length = 0.3;
  /// ν, from 0.1 to 50. At 0.5 the covariance is exponential.
  double smoothness = 1.5;
  /// The variance of the whole field g at a point, for variables of variance 1.
  double variance = 1;
  /// A length for each axis, in place of `length`; empty for an isotropic field.
  std::vector<double> lengths{};
  /// Whether each finer level takes further terms, so that a multilevel run covers them all. The
  /// model then needs levels, ignores `terms` and chooses its own number of variables.
  bool all_terms = false;
  /// The field is conditioned on these.
  std::vector<FieldValue> data{};
};

/// Modes of your own, given on a uniform grid that spans the domain and need not be the mesh.
struct GridModes {
  /// The number of a mode's values along x, y and z, with an entry for each space dimension.
  std::vector<std::size_t> shape;
  /// The modes, one after another, with x varying fastest. Their number is the number of variables.
  std::vector<double> values;
  /// Whether the values are constants on the grid's cells. Otherwise they are at its vertices, the
  /// boundary's included, and are interpolated multilinearly.
  bool on_cells = false;
  /// A factor for all modes.
  double amplitude = 1;
};

/// How the coefficient depends on the field g and on a_0, the `mean_coefficient`. `lognormal` is a
/// = a_0 exp(g), with standard normal variables by default. `affine` is a = a_0 + g, and needs
/// bounded weights, by default uniform on (-1, 1), under which a stays positive.
enum class CoefficientForm { lognormal, affine };

/// The names of the sides x = 0, x = 1, y = 0, y = 1, z = 0 and z = 1.
inline constexpr std::array<const char*, 6> side_names{"left", "right", "bottom",
                                                       "top",  "back",  "front"};

/// The mesh of a model, or the meshes of its levels.
struct Meshes {
  /// The number of cells along each side, at least 2. With levels, it is an upper limit.
  std::size_t cells = 64;
  /// The cells a side of the coarsest level, from 2 to `cells` / 2; each further level has twice as
  /// many. 0 gives a model without levels.
  std::size_t coarsest = 0;
};

/// What a model computes from the solution u.
struct Quantities {
  /// The quantities, such as "u(0.5,0.5)", "mean(0:0.5,0:1)", "outflow(right)", "energy",
  /// "variance(energy)", "probability(energy > 0.1)" and "field". An empty list gives the model's
  /// default.
  std::vector<std::string> wanted{};
  /// The cells a side of the grid on which "field" reports u. 0 means 64, 32 or 16 in one, two or
  /// three dimensions.
  std::size_t field_mesh = 0;
};

/// A diffusion problem. Its formulas are in the space coordinates x, y and z; see docs/formulas.md.
struct Diffusion {
  /// The dimension of the domain: 1, 2 or 3.
  std::size_t space_dim = 2;
  /// The modes of g. The default has no terms, so this must be set.
  std::variant<SineSeries, MaternField, GridModes> random_field{};
  CoefficientForm form = CoefficientForm::lognormal;
  /// A formula for a_0, which must be positive. Of a lognormal coefficient it is the median.
  std::string mean_coefficient = "1";
  /// A formula for the right-hand side f.
  std::string source = "1";
  /// The boundary conditions, in the order of `side_names`: a formula for u (Dirichlet), or nothing
  /// for no flow (Neumann). At least one side of the domain must give u.
  std::array<std::optional<std::string>, 6> sides{"0", "0", "0", "0", "0", "0"};
  /// The outputs; the default is u at the centre.
  Quantities quantities{};
};

/// Makes the model of `problem`. Throws InputError for a bad parameter, formula or quantity. Only
/// the coarsest mesh is set up now, so a finer one that needs too much memory is refused when a run
/// reaches it.
Model diffusion_model(const Diffusion& problem, const Meshes& meshes = {});

/// Makes the cookies benchmark of UM-Bridge (Kent, Martinelli and Tamellini) on the unit square: a
/// = 1 + x_n in disc n of eight, and 1 elsewhere. The variables are uniform on (-0.99, -0.2) by
/// default. The default quantity is the integral of u over [0.4, 0.6]², where the source is. Throws
/// InputError.
Model cookies_model(const Meshes& meshes = {200}, const Quantities& quantities = {});

}  // namespace mobiq
