#include "mobiq/approximation/approximation.hpp"

#include "approximation/file.hpp"
#include "core/input/option_names.hpp"
#include "core/require.hpp"
#include "store/durable_file.hpp"

namespace mobiq {

/// An interpolant with the polynomials that evaluate it.
template <class Value>
struct BasicApproximation<Value>::State : Interpolant {
  explicit State(Interpolant data) : Interpolant(std::move(data)) {
    for (const Coefficients& part : parts) polynomials.emplace_back(part);
    for (const std::string& line : accuracy.warnings) warnings.push_back(with_member_names(line));
  }

  Value value(double x, double root) const {
    const auto part = [&](std::size_t k) {
      return root > 0 ? polynomials[k](map.offset(x)) / root : std::nan("");
    };
    if constexpr (ComplexNumber<Value>) {
      return {part(0), parts.size() > 1 ? part(1) : 0};
    } else {
      return part(0);
    }
  }
  double root_at(double x) const { return map.roots({&x, 1})[0]; }

  std::vector<TrigonometricPolynomial> polynomials;
  std::vector<std::string> warnings;
};

template <class Value>
BasicApproximation<Value>::BasicApproximation(const Model& model,
                                              const ApproximationOptions& options) try {
  require(ComplexNumber<Value> || !model.is_complex,
          "the model is complex; use a ComplexApproximation");
  state_ = std::make_shared<const State>(interpolate(model, options));
} catch (const Error&) {
  rethrow_with_member_names();
}

template <class Value>
Value BasicApproximation<Value>::operator()(double x) const {
  return state_->value(x, state_->root_at(x));
}

template <class Value>
std::vector<Value> BasicApproximation<Value>::operator()(std::span<const double> x) const {
  constexpr std::size_t batch = 512;
  std::vector<Value> values(x.size());
  for (std::size_t first = 0; first < x.size(); first += batch) {
    const auto roots = state_->map.roots(x.subspan(first, std::min(batch, x.size() - first)));
    for (std::size_t i = 0; i < roots.size(); ++i)
      values[first + i] = state_->value(x[first + i], roots[i]);
  }
  return values;
}

template <class Value>
double BasicApproximation<Value>::error_at(double x) const {
  return state_->accuracy.error_at(state_->map.offset(x), state_->root_at(x));
}

template <class Value>
std::optional<std::array<double, 2>> BasicApproximation<Value>::range() const {
  return state_->accuracy.range;
}

template <class Value>
bool BasicApproximation<Value>::is_meaningful(double x) const {
  const auto ends = range();
  return ends && x >= (*ends)[0] && x <= (*ends)[1] &&
         state_->accuracy.leaves_a_digit(error_at(x), std::abs((*this)(x)));
}

template <class Value>
const std::vector<std::string>& BasicApproximation<Value>::warnings() const {
  return state_->warnings;
}

template <class Value>
const std::vector<std::string>& BasicApproximation<Value>::stored_warnings() const {
  return state_->accuracy.warnings;
}

template <class Value>
const ApproximationOptions& BasicApproximation<Value>::options() const {
  return state_->map.options();
}

template <class Value>
void BasicApproximation<Value>::save(const std::string& path) const try {
  const std::string target = writable_path(path);
  replace_file(target, encode_interpolant(*state_));
} catch (const Error&) {
  rethrow_with_member_names();
}

template <class Value>
BasicApproximation<Value> BasicApproximation<Value>::load(const std::string& path,
                                                          const std::optional<Weight>& weight) try {
  Interpolant interpolant = read_interpolant(path, weight);
  require(ComplexNumber<Value> || interpolant.parts.size() == 1, in_quotes(path),
          " holds a complex function; load it in C++ as a ComplexApproximation");
  return BasicApproximation(std::make_shared<const State>(std::move(interpolant)));
} catch (const Error&) {
  rethrow_with_member_names();
}

template class BasicApproximation<double>;
template class BasicApproximation<std::complex<double>>;

}  // namespace mobiq
