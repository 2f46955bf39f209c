// The quantities that a user asks for, read from their text.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "mobiq/pde/diffusion.hpp"
#include "pde/mesh/grid.hpp"

namespace mobiq::pde {

/// A number that a solution gives.
struct Measurement {
  enum class Kind { mean, integral, outflow, energy };

  std::string name;
  Kind kind = Kind::mean;
  /// The corners of the box. A point value is the mean over a box of no size.
  std::array<double, 3> low{0, 0, 0}, high{1, 1, 1};
  std::size_t side = 0;
  /// On a mesh, it may be over one of these.
  std::optional<std::size_t> region{}, boundary{};
};

/// One output of the model: a measurement, or the indicator of a condition on it.
struct Observable {
  /// The measurement itself, or 1 if it is above or below the threshold and otherwise 0.
  enum class Test { none, above, below };

  std::string name;
  std::size_t measurement = 0;
  Test test = Test::none;
  double threshold = 0;
};

/// All that a model is to compute from each solution.
struct Request {
  std::vector<Measurement> measurements;
  std::vector<Observable> outputs;
  /// The indices of the outputs whose variance is wanted.
  std::vector<std::size_t> variances;
  /// 0 if the field is not wanted.
  std::size_t field_cells = 0;
  /// What was asked for, in one spelling.
  std::vector<std::string> texts;

  bool has_field() const;
};

/// "name" or "name(inside)".
struct QuantityCall {
  std::string name;
  std::string_view inside;
};

/// These throw InputError, as the next two do.
QuantityCall split_call(std::string_view text);
/// Reads u(POINT), mean(BOX) or integral(BOX).
Measurement read_box(std::size_t dim, const QuantityCall& call, bool is_in_unit_cube);

using ReadMeasurement = std::function<Measurement(std::string_view text)>;

/// `usual` becomes the output if the quantities name none.
Request read_request(const ReadMeasurement& read, const std::vector<std::string>& quantities,
                     const std::string& usual);

/// The same on the unit cube.
Request read_request(std::size_t dim, const Quantities& quantities, const std::string& usual);

}  // namespace mobiq::pde
