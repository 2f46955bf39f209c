#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "core/columns.hpp"
#include "distributions/density.hpp"
#include "mobiq/maps/coordinate_map.hpp"
#include "mobiq/maps/weight.hpp"

namespace mobiq {

/// Whether `map` is the Möbius map, of x or of its logarithmic axis.
inline bool is_mobius(const CoordinateMap& map) { return map.kind != MapKind::inverse_cdf; }

/// The map that samples `density` itself.
CoordinateMap natural_map(const Density& density, std::size_t variable, bool tent);
/// Whether `map` gives nodes weights other than 1.
bool is_weighted(const CoordinateMap& map, const Density& density);
/// Adds the logarithm of the weight that `map` would give each of the nodes `x`, which has room
/// for `padded(x.size())` values.
void add_log_weights(const CoordinateMap& map, const Density& density, std::span<const double> x,
                     double* logarithms);

/// Turns a batch of points of the cube into nodes and weights, a coordinate at a time. The mean of
/// the weights tends to 1: the masses of the densities are left out. Call `begin`, then `map` for
/// each coordinate, then `finish`. Each thread needs its own.
class NodeMap {
 public:
  /// `weights` has an entry for each variable. Weights below `min_weight` become 0.
  NodeMap(std::vector<CoordinateMap> maps, std::vector<Weight> weights, double min_weight,
          std::size_t capacity);

  void begin(std::size_t count);
  /// Maps coordinate number `coordinate` of the rule to `x`; `cube` may be changed.
  void map(std::size_t coordinate, std::uint64_t* cube, double* x);
  /// Writes the weights, once every coordinate is mapped.
  void finish(double* weights);

 private:
  std::vector<CoordinateMap> maps_;
  std::vector<Weight> weights_;
  /// Each thread has its own copies of the formulas, since evaluating one needs scratch space.
  std::map<const Density*, DensityValues> by_values_;
  double min_weight_;
  double log_constant_ = 0;
  bool weighted_ = false;

  std::size_t count_ = 0;
  unsigned factors_ = 0;
  /// A vector that straddles two cache lines would take twice as long.
  Columns logarithm_, factor_, scratch_;
};

}  // namespace mobiq
