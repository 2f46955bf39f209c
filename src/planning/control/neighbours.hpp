#pragma once

#include "planning/design/design.hpp"

namespace mobiq {

/// About `count` terms that a polynomial with these `terms` and `coefficients` is most likely to
/// lack: those one or two degrees up in some variable from a large term, from one of its parents,
/// or from the constant, whose size is taken to be `deviation`. Two degrees serve even functions.
/// The factors of a term are in the order of `basis`.
std::vector<ControlVariate::Term> neighbours(const Problem& problem, const Basis& basis,
                                             const std::vector<ControlVariate::Term>& terms,
                                             const std::vector<double>& coefficients,
                                             double deviation, std::size_t count);

}  // namespace mobiq
