// The integral of f(x) ρ_1(x_1) ... ρ_d(x_d) over R^d, where f is a model and the ρ_j are weights,
// by randomised lattices and nets under the Möbius map of Suzuki, Hyvönen and Karvonen (arXiv
// 2407.13650).
//
// A short *pilot* run first samples the model and chooses a `Plan`: the rule and its maps. The run
// then computes *replicates*, which are independent randomisations of that rule, and doubles their
// number of points n until it meets the tolerance or reaches `Job::points`.
//
// Look at `Result::status` before using an estimate. The interval rests on the scatter of the
// replicates, so it cannot know of a feature that no point came near; docs/method.md says what is
// checked.
#pragma once

#include <concepts>

#include "mobiq/driver/options.hpp"
#include "mobiq/estimation/complex_estimate.hpp"
#include "mobiq/estimation/result.hpp"
#include "mobiq/estimation/samples.hpp"
#include "mobiq/models/complex.hpp"
#include "mobiq/models/model.hpp"

namespace mobiq {

/// Integrates every output of `model`. A missed tolerance or an interruption is no error, but shows
/// in the result's status. With `Options::team`, every rank must call this with the same job, and
/// all get the same result or exception.
///
/// Throws InputError, ModelError or SystemError. If there is an output file, a run that fails first
/// saves its work there.
Result integrate(const Model& model, const Options& options = {});

/// Integrates a function of one node, `double(std::span<const double>)`. Set `options.dim` if it
/// has more than one variable. It may return a `std::complex<double>` instead; read that result
/// with `complex_estimate`.
template <std::invocable<std::span<const double>> Function>
Result integrate(Function function, const Options& options = {}) {
  return integrate(point_model(std::move(function)), options);
}

/// Reads the result and history from the `Options::output` file of a run, which may still be going.
/// If the file is damaged, it reads the checkpoint before and adds a warning. Throws InputError if
/// neither can be read.
Result read_result(const std::string& path);

/// Reads the samples that a run has kept in its file; there are none without `Job::keep_samples`.
/// Throws as `read_result` does.
Samples read_samples(const std::string& path);

}  // namespace mobiq
