// Formulas such as exp(sum(j, x[j]/j^2)), compiled once and evaluated on batches of points.
// docs/formulas.md describes the language and its limits.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mobiq/core/batch.hpp"

namespace mobiq {

namespace formula {
struct Program;
}

/// The names that a formula may use.
struct FormulaScope {
  std::size_t dim = 1;
  /// If not empty, the columns go by these names instead of x[1]..x[d].
  std::vector<std::string> names{};
  std::map<std::string, double> constants{};
  /// Whether x[1]..x[d] are allowed beside the names.
  bool keeps_indices = false;
};

/// One or more expressions, compiled for evaluation on batches. A point's result has the same bits
/// in any batch and on any CPU. Evaluation uses scratch space, so each thread needs a copy; copies
/// are cheap and share the compiled program.
class Formula {
 public:
  /// One output for each expression. Throws InputError.
  Formula(const std::vector<std::string>& expressions, const FormulaScope& scope);

  std::size_t outputs() const;
  /// About how many multiply-adds' worth of time a point takes.
  double cost() const;
  /// `values` must not overlap `nodes`. Its padding is overwritten.
  void evaluate(Nodes nodes, Values values);
  /// The first output at one point.
  double operator()(std::span<const double> point);

 private:
  /// Working memory. A copy starts empty, since the contents mean nothing between calls.
  struct Scratch {
    Scratch() = default;
    Scratch(const Scratch& /*other*/) {}
    Scratch& operator=(const Scratch& /*other*/) { return *this; }
    std::vector<double> slots;
    std::vector<double> point;
  };

  std::shared_ptr<const formula::Program> program_;
  Scratch scratch_;
};

/// The dimension to take when none is given: the highest index of x, or 1 if there is none.
/// Nothing if a formula uses `d` or runs over all coordinates. Throws InputError on bad syntax.
std::optional<std::size_t> implied_dim(const std::vector<std::string>& expressions);

}  // namespace mobiq
