// A compiled formula: instructions that each make one pass over a tile of points.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "formula/operation.hpp"
#include "mobiq/core/batch.hpp"

namespace mobiq::formula {

/// Where a value is: a column of the nodes, of the values or of the scratch, or a constant.
struct Place {
  enum Space : std::uint8_t { input, output, slot, constant, nowhere };
  Space space = nowhere;
  std::uint32_t index = 0;
};

/// What a term does to its operands a and b.
enum class Shape : std::uint8_t { plain, abs, square, cube, abs_cube, product };
/// What it then does to the result.
enum class Finish : std::uint8_t { none, scale, scale_and_shift };

/// shape(a, b) * scale + shift. The defaults change nothing, not even the sign of a zero.
struct Term {
  Place a{};
  Place b{};
  double scale = 1;
  double shift = -0.0;
};

inline constexpr std::size_t max_terms = 128;

/// One pass over a tile. Most apply `op` to `operands`. `add` and `multiply` are *folds*: they
/// combine operands[0] with a run of like terms, from the left and in registers, and multiply by
/// `factor`. The terms' a all lie in one space, as do their b. The result may share a slot with an
/// operand.
struct Instruction {
  Op op = Op::copy;
  Shape shape = Shape::plain;
  Finish finish = Finish::none;
  std::uint8_t term_count = 0;
  std::uint32_t first_term = 0;
  Place result{};
  std::array<Place, 3> operands{};
  double factor = 1;
};

/// The instructions, the tables that they index, and the numbers of columns that they use.
struct Program {
  std::vector<Instruction> instructions;
  std::vector<Term> terms;
  std::vector<double> constants;
  std::size_t inputs = 0;
  std::size_t outputs = 0;
  std::size_t slots = 0;
};

/// Evaluates the batch with the best instruction set of this CPU, growing `scratch` as needed.
void run(const Program& program, const Nodes& nodes, const Values& values,
         std::vector<double>& scratch);

}  // namespace mobiq::formula
