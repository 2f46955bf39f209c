// The integrand. A model's outputs at a node must depend on that node alone, not on its neighbours
// in a batch or on earlier calls; a run is then reproducible to the bit. `integrate` calls a model
// on threads that it starts, also when there is only one.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "mobiq/core/batch.hpp"
#include "mobiq/core/settings.hpp"
#include "mobiq/maps/weight.hpp"
#include "mobiq/models/field_mesh.hpp"

namespace mobiq {

/// An *evaluator*: it sets `values[k][i]` to output k at node i, whose variable j is `nodes[j][i]`.
/// It must set every output to a finite value. If it throws, the run ends with an error.
using BatchFunction = std::function<void(Nodes nodes, Values values)>;

/// A cheaper approximation of a model, such as a coarser mesh, with the same variables, outputs and
/// fields.
struct Level {
  /// A name for reports, such as "32 cells a side".
  std::string name;
  /// As `Model::make_evaluator`. It is never called for a level that the run does not reach.
  std::function<BatchFunction()> make_evaluator;
  /// The time for a node on this level alone, in the units of `Model::cost`. The ratios of the
  /// costs decide how many points each level gets.
  double cost = 2e4;
};

/// A further result of a model: a function on the unit interval, square or cube, given at the
/// vertices of a uniform grid, or one on a mesh. A run estimates its mean and variance at each
/// vertex, but the tolerance does not apply to them.
struct Field {
  /// A name of letters, digits and underscores, different for each field.
  std::string name;
  /// The number of vertices, at least 2, along each of 1 to 3 axes. In the values, x varies
  /// fastest.
  std::vector<std::size_t> shape;
  /// With a mesh, `shape` has just the number of its vertices.
  FieldMesh mesh{};
};

/// Where a model's values come from, which tells a run what kind of rounding to look for in them.
enum class Answers {
  /// The model computes them, perhaps in single precision.
  computed,
  /// They are read from text, which may have few digits.
  printed,
  /// They come from a formula that mobiq evaluates in double precision, and that the pilot may
  /// safely try at extreme nodes.
  formula
};

/// A function from R^d to one or more outputs, with what a run needs to know about it. Make one
/// with `point_model`, `batch_model` or another function below, then set the members that apply.
struct Model {
  /// Makes an evaluator. Each thread calls it for one of its own, so an evaluator may keep scratch
  /// space without locks. Several threads may call it at once.
  std::function<BatchFunction()> make_evaluator;
  /// The names of the outputs.
  std::vector<std::string> outputs{"f"};
  /// The number of variables, or 0 if the model takes any number and `Job::dim` decides.
  std::size_t dim = 0;
  /// What tells this model from others. It is stored in a run's file, which resumes only with an
  /// equal identity. Put your parameters and version here, under any names.
  Settings identity{{"callable", {"f"}}};
  /// The smallest batch that is efficient, as for a solver that uses SIMD across nodes. It is a
  /// hint: the evaluator must accept smaller batches too.
  std::size_t min_batch = 1;
  /// The rough time for one node, in units of 0.1 ns, or about one SIMD multiply-add; the default
  /// is 2 µs. The pilot weighs its own work, and a control variate's, against this. It affects the
  /// plan, so give a constant, not a measured time.
  double cost = 2e4;

  /// The levels below the model itself, the coarsest first. Only `Job::multilevel` uses them.
  std::vector<Level> coarser_levels{};
  /// The name of the finest level, which is the model itself.
  std::string level_name = "the model itself";
  /// The order of convergence p, at least 0.5: the discretisation error is assumed to fall by at
  /// most 2^p from one level to the next. Too high a value can make the interval too narrow.
  double level_order = 2;
  /// The indices of the outputs whose variance is wanted too. The result lists those after the
  /// outputs, as "variance(NAME)".
  std::vector<std::size_t> variances{};
  /// The fields that the model computes. The evaluator sets a column for each vertex, after the
  /// columns of the outputs, one field after another.
  std::vector<Field> fields{};

  /// The weights for a job that gives neither weights nor a covariance: one for all variables, or
  /// one for each. If it is empty, they are standard normal.
  std::vector<Weight> weights{};
  /// An optional check, called before the run with the weight of each variable. It should throw
  /// InputError unless the model is defined wherever they are positive. The variables of a
  /// covariance are passed as standard normal.
  std::function<void(const std::vector<Weight>&)> check_weights{};
  /// Remarks for the user, which are added to `Result::plan_summary`.
  std::vector<std::string> notes{};
  /// Whether the outputs are real and imaginary parts by turns. The functions of
  /// mobiq/models/complex.hpp set it.
  bool is_complex = false;
  /// Where the values come from.
  Answers answers = Answers::computed;
  /// Distances from 0 at which the model may have a narrow peak. Under a weight of infinite mass,
  /// the pilot looks there. `formula_model` lists the numbers written in its formulas.
  std::vector<double> landmarks{};
  /// The entries of `identity` that are options of `mobiq run`, from which the program can make the
  /// model again. The built-in models set it; leave it empty in yours.
  Settings options{};
  /// The calls that it took to make this model, which count against `Job::budget`.
  std::uint64_t calls_made = 0;
  /// Limits of the model that the interval does not show, which are added to `Result::warnings`.
  std::vector<std::string> warnings{};
  /// If it is not 0, batches are cut at the multiples of this power of two, and not by the clock.
  /// A model whose rounding depends on its batch, as BLAS's does, is then reproducible too.
  std::size_t fixed_batch = 0;
  /// The relative error that the model's solver may leave. A resumed run goes on if the stored
  /// values differ by no more, and warns if that is more than its standard error.
  double solver_error = 0;
};

/// Makes a model with the one output "f" from a function of one node. Here and in the next two,
/// each thread gets its own copy of `function`, and an empty one throws InputError.
Model point_model(std::function<double(std::span<const double> x)> function);
/// Makes a model from a function of one node that sets `values[k]` for each of the named `outputs`.
Model point_model(std::function<void(std::span<const double> x, std::span<double> values)> function,
                  std::vector<std::string> outputs);
/// Makes a model from a function of many nodes, which saves the cost of a call for each.
Model batch_model(BatchFunction function, std::vector<std::string> outputs = {"f"});

/// Makes a model from formulas in x[1]..x[dim]; see docs/formulas.md. The outputs are "f" for one
/// formula, and "f1", "f2", ... for several. Throws InputError for a faulty formula.
Model formula_model(const std::vector<std::string>& expressions, std::size_t dim);
/// The same, for formulas that may use the names of `Job::variables` too.
Model named_formula_model(const std::vector<std::string>& expressions,
                          const std::vector<Variable>& variables);

/// The test integrand π^(d/2) cos(|x| / √2), whose mean under standard normal weights is Keister's
/// integral of cos|x| exp(-|x|²) over R^d (Computers in Physics 10, 1996). Throws InputError past
/// 1,200 dimensions, where it overflows.
Model keister_model(std::size_t dim);

/// The test integrand u(1/2), where -(a u')' = 1 on (0, 1) with u(0) = u(1) = 0. On each of `cells`
/// equal cells, log a is the value of Σ x_j sin(jπt) / j², j = 1..dim, at the midpoint. Throws
/// InputError unless `cells` is from 2 to 65,536 and `cells` × `dim` is at most 2^26.
Model diffusion1d_model(std::size_t dim, std::size_t cells = 64);

}  // namespace mobiq
