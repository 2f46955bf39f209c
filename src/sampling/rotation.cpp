#include "sampling/rotation.hpp"

#include "simd/linear.hpp"

namespace mobiq {

void rotate(const Problem& problem, const Reflections& reflections, Turn turn, Values variables,
            double* scratch) {
  if (reflections.empty()) return;
  const std::size_t size = variables.size();
  const auto rescale = [&](bool to_standard) {
    for (std::size_t j = 0; j < problem.dim; ++j) {
      const Density& d = problem.density(j);
      if (!d.is_normal() || (d.location == 0 && d.scale == 1)) continue;
      for (double& x : variables[j])
        x = to_standard ? (x - d.location) / d.scale : d.location + d.scale * x;
    }
  };
  rescale(true);
  for (std::size_t k = 0; k < reflections.size(); ++k) {
    const auto& v = reflections[turn == Turn::to_model ? reflections.size() - 1 - k : k];
    multiply(v.data(), nullptr, {variables[0].data(), size, problem.dim, variables.stride()},
             {scratch, size, 1, padded(size)});
    for (std::size_t j = 0; j < problem.dim; ++j)
      add_multiple(-2 * v[j], scratch, size, variables[j].data());
  }
  rescale(false);
}

}  // namespace mobiq
