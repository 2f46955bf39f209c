#include <cmath>
#include <numbers>

#include "core/columns.hpp"
#include "core/input/option_names.hpp"
#include "core/text.hpp"
#include "mobiq/core/error.hpp"
#include "mobiq/models/model.hpp"
#include "simd/linear.hpp"

namespace mobiq {
namespace {

constexpr std::size_t block = 32;

/// The two matrices of the closed form. With r = 1/a, u(1/2) = (L R' + R L') / (L + R), where L and
/// R are the integrals of r over the two halves, and L' and R' those of r |t - 1/2|. Nothing
/// cancels, whatever the contrast.
struct Operators {
  std::vector<double> log_resistance;  ///< cells by variables
  std::vector<double> integrals;       ///< L, R, L', R' by cells
};

Operators make_operators(std::size_t dim, std::size_t cells) {
  Operators operators{std::vector<double>(cells * dim), std::vector<double>(4 * cells)};
  const long double h = 1.0L / cells;
  for (std::size_t cell = 0; cell < cells; ++cell) {
    for (std::size_t j = 1; j <= dim; ++j) {
      const long double sine = std::sin(std::numbers::pi_v<long double> * j * (cell + 0.5L) * h);
      operators.log_resistance[cell * dim + j - 1] = static_cast<double>(-sine / (j * j));
    }
    for (std::size_t side = 0; side < 2; ++side) {
      const auto distance = [&](long double t) {
        return std::max(side ? t - 0.5L : 0.5L - t, 0.0L);
      };
      const long double a = distance(cell * h);
      const long double b = distance((cell + 1) * h);
      operators.integrals[side * cells + cell] = static_cast<double>(std::abs(b - a));
      operators.integrals[(side + 2) * cells + cell] =
          static_cast<double>(std::abs(b * b - a * a) / 2);
    }
  }
  return operators;
}

}  // namespace

Model diffusion1d_model(std::size_t dim, std::size_t cells) try {
  if (cells < 2 || cells > 65536 || dim > (std::size_t{1} << 26) / cells) {
    throw InputError("diffusion1d needs --mesh from 2 to 65536, and --mesh times --dim up to 2^26");
  }
  Model model;
  model.make_evaluator = [operators = std::make_shared<const Operators>(make_operators(dim, cells)),
                          cells]() -> BatchFunction {
    return [operators, resistance = std::make_shared<Columns>(cells, block),
            sums = std::make_shared<Columns>(4, block)](Nodes nodes, Values values) {
      for (std::size_t first = 0; first < nodes.size(); first += block) {
        const std::size_t count = std::min(block, nodes.size() - first);
        multiply(operators->log_resistance.data(), nullptr,
                 {nodes[0].data() + first, count, nodes.columns(), nodes.stride()},
                 resistance->values(count));
        for (std::size_t c = 0; c < resistance->columns(); ++c)
          exponentiate((*resistance)[c], count);
        multiply(operators->integrals.data(), nullptr, resistance->nodes(count),
                 sums->values(count));
        const Nodes s = sums->nodes(count);
        for (std::size_t i = 0; i < count; ++i) {
          values[0][first + i] = (s[0][i] * s[3][i] + s[1][i] * s[2][i]) / (s[0][i] + s[1][i]);
        }
      }
    };
  };
  model.outputs = {"u(0.5)"};
  model.dim = dim;
  model.options = model.identity = {{"model", {"diffusion1d"}}, {"mesh", {concat(cells)}}};
  model.min_batch = batch_padding;
  model.cost = static_cast<double>(cells * (dim + 30));
  return model;
} catch (const Error&) {
  rethrow_with_member_names();
}

}  // namespace mobiq
