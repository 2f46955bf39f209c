#include "mobiq/models/complex.hpp"

#include "core/require.hpp"

namespace mobiq {
namespace {

using Complex = std::complex<double>;

/// Outputs start as NaN, so that one which the model forgets to set is an error.
constexpr Complex unset_value{NAN, NAN};

std::vector<std::string> names_of_parts(std::vector<std::string> outputs) {
  std::vector<std::string> names;
  for (std::string& name : outputs) {
    names.push_back("Re " + name);
    names.push_back("Im " + std::move(name));
  }
  return names;
}

Model as_complex(bool has_function, Model model) {
  require(has_function, "the model is an empty function; give one that can be called");
  model.is_complex = true;
  return model;
}

}  // namespace

Model complex_batch_model(std::function<void(Nodes, ComplexValues)> function,
                          std::vector<std::string> outputs) {
  const bool has_function = function != nullptr;
  BatchFunction by_parts = [function = std::move(function), scratch = std::vector<Complex>()](
                               Nodes nodes, Values parts) mutable {
    const std::size_t count = parts.columns() / 2, stride = padded(nodes.size());
    scratch.assign(count * stride, unset_value);
    const ComplexValues values(scratch.data(), nodes.size(), count, stride);
    function(nodes, values);
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        parts[2 * k][i] = values[k][i].real();
        parts[2 * k + 1][i] = values[k][i].imag();
      }
    }
  };
  return as_complex(has_function,
                    batch_model(std::move(by_parts), names_of_parts(std::move(outputs))));
}

Model complex_point_model(std::function<void(std::span<const double>, std::span<Complex>)> function,
                          std::vector<std::string> outputs) {
  const bool has_function = function != nullptr;
  auto by_parts = [function = std::move(function), values = std::vector<Complex>()](
                      std::span<const double> x, std::span<double> parts) mutable {
    values.assign(parts.size() / 2, unset_value);
    function(x, values);
    for (std::size_t k = 0; k < values.size(); ++k) {
      parts[2 * k] = values[k].real();
      parts[2 * k + 1] = values[k].imag();
    }
  };
  return as_complex(has_function,
                    point_model(std::move(by_parts), names_of_parts(std::move(outputs))));
}

Model complex_point_model(std::function<Complex(std::span<const double>)> function) {
  const bool has_function = function != nullptr;
  auto by_values = [function = std::move(function)](std::span<const double> x,
                                                    std::span<Complex> values) {
    values[0] = function(x);
  };
  return as_complex(has_function, complex_point_model(std::move(by_values), {"f"}));
}

}  // namespace mobiq
