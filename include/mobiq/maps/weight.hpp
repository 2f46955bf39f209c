#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace mobiq {

/// mobiq's internal form of a weight.
struct Density;

/// The weight function ρ of one variable. The named ones are probability densities. A formula or
/// callable is not normalised: it is integrated against as given, even if its mass is infinite, and
/// mobiq finds its range and poles from its values (docs/variables.md has the limits).
///
/// A weight never changes, and copies are cheap. The functions that make one throw InputError for
/// bad parameters; a scale must be from 1e-100 to 1e100.
class Weight {
 public:
  /// The normal density with this mean and standard deviation.
  static Weight normal(double mean = 0, double deviation = 1);
  /// The density exp(-z) / (scale (1 + exp(-z))²), where z = (x - location) / scale.
  static Weight logistic(double location = 0, double scale = 1);
  /// Student's t density, shifted and scaled, with 0.5 to 1e15 degrees of freedom. One degree gives
  /// the Cauchy density.
  static Weight student(double freedom, double location = 0, double scale = 1);
  /// The density 1 / (high - low) between `low` and `high`.
  static Weight uniform(double low = 0, double high = 1);
  /// A formula in `x`, such as "exp(-x^4)"; see docs/formulas.md. It must not be negative, and must
  /// be finite except at its poles.
  static Weight formula(const std::string& expression);
  /// A function with the same conditions as a formula. Each thread gets its own copy. A checkpoint
  /// knows it by `name`, so change the name when you change the function.
  static Weight callable(std::function<double(double)> values, const std::string& name = "weight");
  /// Reads the text of `--weight`, such as `logistic`, `lognormal(mean=120, sd=12)`,
  /// `normal(1, 0.5, low=0)` or `expr(exp(-x^4))`. docs/variables.md has all the forms.
  static Weight parse(std::string_view text);

  /// Returns text that `parse` reads back as this weight, or "callable(NAME)" for a callable.
  const std::string& description() const;
  /// For mobiq's own use.
  const Density& density() const { return *density_; }

 private:
  explicit Weight(Density density);

  std::shared_ptr<const Density> density_;
};

/// A variable that formulas and results know by its name.
struct Variable {
  /// ASCII letters, digits and underscores, with no digit first.
  std::string name;
  Weight weight;

  /// Reads the text of `--variable`, such as `R1 ~ lognormal(mean=1000, sd=50)`.
  static Variable parse(std::string_view text);
};

}  // namespace mobiq
