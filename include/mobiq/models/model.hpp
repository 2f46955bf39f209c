// What is integrated. A model's outputs at a node must depend on that node alone, not on its
// neighbours in a batch or on earlier calls; a run is then reproducible to the bit. Models are
// called on threads that mobiq starts, also when there is only one.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "mobiq/core/batch.hpp"
#include "mobiq/core/settings.hpp"
#include "mobiq/maps/weight.hpp"

namespace mobiq {

/// Sets `values[k][i]` to output k at node i.
using BatchFunction = std::function<void(Nodes nodes, Values values)>;

/// A cheaper approximation of a model, with the same variables, outputs and fields.
struct Level {
  /// Such as "32 cells a side".
  std::string name;
  /// These are as in `Model`. A level that a run does not reach is never made.
  std::function<BatchFunction()> make_evaluator;
  double cost = 2e4;
};

/// A function on the unit interval, square or cube whose mean and variance are wanted at the
/// vertices of an even grid.
struct Field {
  std::string name;
  /// The vertices along x, y and z. In the values, x varies fastest.
  std::vector<std::size_t> shape;
};

/// Where a model's values come from, which tells a run what kind of rounding to look for in them.
enum class Answers {
  /// The model's own arithmetic, which may be in single precision.
  computed,
  /// Text, which may have few digits.
  printed,
  /// A formula that mobiq evaluates in double precision, and that is safe to try at any node.
  formula
};

struct Model {
  /// Called once by each thread, so an evaluator may keep scratch space without locks.
  std::function<BatchFunction()> make_evaluator;
  /// The names of the outputs.
  std::vector<std::string> outputs{"f"};
  /// The number of variables; 0 if any will do.
  std::size_t dim = 0;
  /// Stored with a run, which resumes only with the same. Put your parameters and version here.
  Settings identity{{"callable", {"f"}}};
  /// Fewer nodes than this take about as long, as in a solver that uses SIMD across nodes.
  std::size_t min_batch = 1;
  /// About how many SIMD multiply-adds' worth of time a node takes, some ten to the nanosecond. The
  /// pilot weighs its own work, and a control variate's, against this.
  double cost = 2e4;

  /// For a multilevel run, the coarsest first. The model itself is the finest level.
  std::vector<Level> coarser_levels{};
  std::string level_name = "the model itself";
  /// The error is taken to fall by at most 2 to this power from one level to the next.
  double level_order = 2;
  /// The outputs whose variance is wanted too. The result has them last, as "variance(NAME)".
  std::vector<std::size_t> variances{};
  /// The evaluator sets their values in the columns after the outputs, one field after another.
  std::vector<Field> fields{};

  /// For a job that names neither weights nor a covariance. Empty: standard normal.
  std::vector<Weight> weights{};
  /// Throws InputError if the model is not defined wherever these weights, one for each variable,
  /// are positive. Correlated variables are given as standard normal.
  std::function<void(const std::vector<Weight>&)> check_weights{};
  /// Lines to print and store with the plan.
  std::vector<std::string> notes{};
  /// The outputs are real and imaginary parts by turns; see mobiq/models/complex.hpp.
  bool is_complex = false;
  Answers answers = Answers::computed;
  /// Distances from 0 at which the model may have a narrow peak. Under a weight of infinite mass,
  /// the pilot looks there. A formula's are the numbers written in it.
  std::vector<double> landmarks{};
  /// mobiq's own models list here the entries of their `identity` that are options of `mobiq run`.
  /// All other entries are yours, and may have any name.
  Settings options{};
};

// Each thread gets its own copy of `function`.
Model point_model(std::function<double(std::span<const double> x)> function);
Model point_model(std::function<void(std::span<const double> x, std::span<double> values)> function,
                  std::vector<std::string> outputs);
Model batch_model(BatchFunction function, std::vector<std::string> outputs = {"f"});

/// One output for each formula in x[1]..x[dim]; see docs/formulas.md.
Model formula_model(const std::vector<std::string>& expressions, std::size_t dim);

/// π^(d/2) cos(|x| / √2), whose mean under standard normal weights is Keister's integral of
/// cos|x| exp(-|x|²) over R^d (Computers in Physics 10, 1996).
Model keister_model(std::size_t dim);

/// u(1/2), where -(a u')' = 1 on (0, 1) with u(0) = u(1) = 0, and log a(t) = Σ x_j sin(jπt) / j² is
/// constant on each of `cells` equal cells.
Model diffusion1d_model(std::size_t dim, std::size_t cells = 64);

}  // namespace mobiq
