// Product, POD and SPOD weights in one form.
#pragma once

#include <cstddef>
#include <vector>

#include "mobiq/construct/construct.hpp"

namespace mobiq::construct {

/// Coordinate weights in the form that the searches use: a set u of coordinates weighs the sum over
/// ν of Γ_|ν| Π_{j in u} steps[j][ν_j - 1].
struct Weights {
  std::vector<std::vector<double>> steps;
  std::vector<double> order;  ///< Γ_1, Γ_2, ...; empty if all are 1, and then there is one step
};

/// Throws InputError unless `weights` has usable values for `dim` coordinates.
void check_weights(const CoordinateWeights& weights, std::size_t dim);

/// The first `dim` of `given`, times `scale`, without the orders that are too slight to count.
Weights scaled_weights(const CoordinateWeights& given, std::size_t dim, unsigned smoothness,
                       double scale);

/// `weights` with each γ_j raised to a millionth of the largest, or of 1 if that is less. Without
/// a floor, a search does not see how slight coordinates pair with each other.
CoordinateWeights with_floor(CoordinateWeights weights, std::size_t dim);

}  // namespace mobiq::construct
