#include "mobiq/estimation/complex_estimate.hpp"

#include "core/require.hpp"

namespace mobiq {

ComplexEstimate complex_estimate(const Snapshot& result, std::size_t output) {
  const auto& parts = result.outputs;
  require(output < parts.size() / 2 && parts[2 * output].name.starts_with("Re ") &&
              parts[2 * output + 1].name == "Im " + parts[2 * output].name.substr(3),
          "the result has no complex output ", output,
          ", counted from 0; a real model's estimates are in result.outputs");
  const OutputEstimate &real = parts[2 * output], &imag = parts[2 * output + 1];
  ComplexEstimate whole{real.name.substr(3), {real.estimate, imag.estimate}, {}, real, imag};
  if (real.std_error && imag.std_error)
    whole.std_error = std::hypot(*real.std_error, *imag.std_error);
  return whole;
}

}  // namespace mobiq
