#include "approximation/samples.hpp"

#include <algorithm>

#include "core/columns.hpp"
#include "core/require.hpp"

namespace mobiq {
namespace {

constexpr std::size_t sample_batch = 512;

/// Calls the model in batches at the nodes that carry weight, and collects g = f w^(1/p).
class CircleSampler {
 public:
  CircleSampler(const Model& model, const CircleMap& map)
      : map_(map),
        evaluate_(model.make_evaluator()),
        nodes_(1, sample_batch),
        values_(model.outputs.size(), sample_batch) {}

  CircleSamples run() {
    const std::size_t n = map_.options().points;
    samples_.parts.assign(values_.columns(), std::vector<double>(n));
    samples_.roots.resize(n);
    for (std::size_t first = 1; first < n; first += sample_batch)
      take_nodes(first, std::min(sample_batch, n - first));
    if (n > 1) take_limit_at_infinity();
    return std::move(samples_);
  }

 private:
  void call_model(std::size_t count) {
    for (std::size_t k = 0; k < values_.columns(); ++k) std::fill_n(values_[k], count, NAN);
    try {
      if (count > 0) evaluate_(nodes_.nodes(count), values_.values(count));
    } catch (const Error&) {
      throw;
    } catch (const std::exception& error) {
      throw ModelError(concat("the model failed on a batch of ", count, " that starts at x = ",
                              exact_text(nodes_[0][0]), ": ", error.what()));
    }
  }

  void take_nodes(std::size_t first, std::size_t count) {
    std::vector<double> x(count);
    for (std::size_t i = 0; i < count; ++i) x[i] = map_.node(first + i);
    const std::vector<double> roots = map_.roots(x);
    std::vector<std::size_t> carrying;
    for (std::size_t i = 0; i < count; ++i) {
      samples_.roots[first + i] = roots[i];
      if (roots[i] == 0) continue;
      nodes_[0][carrying.size()] = x[i];
      carrying.push_back(i);
    }
    call_model(carrying.size());
    for (std::size_t k = 0; k < values_.columns(); ++k) {
      for (std::size_t place = 0; place < carrying.size(); ++place) {
        const std::size_t i = carrying[place];
        const double value = values_[k][place], weighted = value * roots[i];
        // This leaves room for the sums of the FFTs.
        if (!(std::abs(weighted) < 1e290)) {
          throw ModelError(concat(
              "f is ", std::isnan(value) ? "NaN" : exact_text(value), " at x = ", exact_text(x[i]),
              "; it must be finite, and below 1e290, wherever the weight is positive"));
        }
        samples_.parts[k][first + i] = weighted;
      }
    }
  }

  /// Sets g at u = 0, which is x = ±∞. It is 0 for the paper's weights, but need not be for one
  /// with heavy tails.
  void take_limit_at_infinity() {
    const std::array x{map_.at_scales(-0x1p60), map_.at_scales(0x1p60)};
    const std::vector<double> roots = map_.roots(x);
    if (roots[0] == 0 || roots[1] == 0) return;
    std::copy(x.begin(), x.end(), nodes_[0]);
    call_model(x.size());
    const double nearby =
        std::max(samples_.modulus(1), samples_.modulus(samples_.roots.size() - 1));
    for (std::size_t k = 0; k < values_.columns(); ++k) {
      const double limit = (values_[k][0] * roots[0] + values_[k][1] * roots[1]) / 2;
      // A limit far above its neighbours means that g has a pole, and would spoil the whole
      // interpolant.
      if (std::abs(limit) <= 2 * nearby) samples_.parts[k][0] = limit;
    }
  }

  const CircleMap& map_;
  BatchFunction evaluate_;
  Columns nodes_, values_;
  CircleSamples samples_;
};

}  // namespace

CircleSamples sample_circle(const Model& model, const CircleMap& map) {
  require(model.make_evaluator != nullptr,
          "the model has no evaluator; make one with point_model or batch_model");
  require(
      model.dim <= 1 && model.outputs.size() == (model.is_complex ? 2 : 1) && model.fields.empty(),
      "an approximation is of one function of one variable; give a model with one output");
  return CircleSampler(model, map).run();
}

}  // namespace mobiq
