// The values of formulas at places of a mesh, for blocks of samples.
#pragma once

#include "core/columns.hpp"
#include "pde/unstructured/conditions.hpp"

namespace mobiq::pde {

class SiteValues {
 public:
  /// A site has a place and one of `formulas`. Throws InputError if a value is not finite at the
  /// `typical` variables.
  SiteValues(std::size_t dim, const std::vector<PartFormula>& formulas,
             const std::vector<Point>& places, const std::vector<std::size_t>& formula_of,
             const std::vector<double>& typical);

  /// One for each site, at the typical variables.
  const std::vector<double>& typical() const { return typical_; }
  bool is_random() const { return !random_.empty(); }

  /// Each thread needs its own.
  struct Sampler {
    /// A block for each site.
    Columns values;
    std::vector<Formula> formulas;
    Columns inputs, outputs;
  };

  /// Its values start as the typical ones.
  Sampler make_sampler() const;
  /// `variables` has a block for each named one.
  void sample(const double* variables, Sampler& sampler) const;

 private:
  struct Group {
    Formula formula;
    bool varies_in_space;
    std::vector<std::size_t> sites{};
    std::vector<Point> places{};
  };

  void evaluate(const Group& group, Formula& formula, const double* variables,
                const Sampler& sampler,
                const std::function<void(std::size_t site, const double* block)>& take) const;

  std::size_t dim_, variables_;
  std::vector<double> typical_;
  std::vector<Group> random_;
};

}  // namespace mobiq::pde
