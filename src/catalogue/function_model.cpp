#include "catalogue/function_model.hpp"

#include <algorithm>
#include <bit>

#include "core/require.hpp"
#include "external/assembly.hpp"

namespace mobiq::catalogue {
namespace {

/// A function of arrays is usually cheap, and one of single points is usually a solver.
constexpr double seconds_in_arrays = 2e-6, seconds_alone = 1e-3;

/// Long enough to hide the cost of handing it over, and short enough to be shared and saved.
std::size_t batch_for(std::size_t dim, double seconds, std::uint64_t budget) {
  constexpr double most_values = 1 << 17, most_points = 1 << 14, most_seconds = 0.05;
  constexpr double least_batches_in_budget = 64;
  const double size = std::min(
      {std::max(most_values / static_cast<double>(dim), 8.0), most_points, most_seconds / seconds,
       budget > 0 ? static_cast<double>(budget) / least_batches_in_budget : most_points});
  return std::bit_floor(static_cast<std::size_t>(std::max(size, 1.0)));
}

}  // namespace

Model function_model(const SettingsReader& read, const Host& host, ExternalOptions options,
                     const std::vector<double>& point) {
  if (!host.function)
    throw InputError("this run's model is a Python function; go on with mobiq.resume(FILE, f)");
  const HostFunction& function = *host.function;
  require(options.dim > 0, "say how many variables the function has, with --dim or --variable");
  external::check_options(options);
  const bool is_inspected = options.outputs.empty();
  if (is_inspected) {
    options.outputs = function.inspect(point, external::coarsest_level(options));
    if (options.outputs.at(0).empty())
      options.outputs = external::numbered_outputs(options.outputs.size());
    external::check_options(options);
  }
  Model model = external::model_of_levels(
      options, {{function_key, read.texts(function_key)}},
      function.takes_arrays ? seconds_in_arrays : seconds_alone, [&](std::optional<double> level) {
        return [make = function.make_evaluator, outputs = options.outputs, level] {
          return make(outputs, level);
        };
      });
  model.calls_made = is_inspected ? 1 : 0;
  if (!function.takes_arrays) return model;
  model.min_batch = batch_padding;
  model.fixed_batch = batch_for(options.dim, model.cost / external::cost_units_per_second,
                                read.count("budget").value_or(0));
  return model;
}

}  // namespace mobiq::catalogue
