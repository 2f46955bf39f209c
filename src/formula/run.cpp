// The interpreter of programs, compiled once for each Highway target.
#include <algorithm>
#include <memory>

#include "formula/program.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "formula/run.cpp"
#include <hwy/foreach_target.h>

#include "formula/functions-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {
namespace {

using formula::Finish;
using formula::Instruction;
using formula::Op;
using formula::Place;
using formula::Program;
using formula::Shape;
using formula::Term;

/// A column, or with a mask of 0 one vector that stands for every point.
struct Operand {
  const double* data;
  std::size_t mask;
  HWY_INLINE Vec operator[](std::size_t i) const { return load(data + (i & mask)); }
};

/// The memory of the points in hand, by Place::Space.
struct Tile {
  std::array<const double*, 3> start;
  std::array<std::size_t, 3> stride;
  const double* column(Place place) const {
    return start[place.space] + place.index * stride[place.space];
  }
};

template <Shape shape>
HWY_INLINE Vec shaped(const double* a, const double* b) {
  const Vec x = shape == Shape::abs || shape == Shape::abs_cube ? magnitude(load(a)) : load(a);
  if constexpr (shape == Shape::square) return x * x;
  if constexpr (shape == Shape::cube || shape == Shape::abs_cube) return x * x * x;
  if constexpr (shape == Shape::product) return x * load(b);
  return x;
}

/// Folds `width` vectors of points, from point `i` on.
template <std::size_t width, Op op, Shape shape, Finish finish>
HWY_INLINE void fold_block(const Instruction& instruction, const Program& program, const Tile& tile,
                           double* result, std::size_t i) {
  Vec totals[width];
  if (const Place start = instruction.operands[0]; start.space == Place::constant) {
    for (Vec& total : totals) total = splat(program.constants[start.index]);
  } else {
    for (std::size_t v = 0; v < width; ++v) totals[v] = load(tile.column(start) + i + v * lanes);
  }
  const std::span terms(&program.terms[instruction.first_term], instruction.term_count);
  const auto a_space = terms[0].a.space;
  const auto b_space = shape == Shape::product ? terms[0].b.space : a_space;
  for (const Term& term : terms) {
    const double* a = tile.start[a_space] + i + term.a.index * tile.stride[a_space];
    const double* b = tile.start[b_space] + i + term.b.index * tile.stride[b_space];
    for (std::size_t v = 0; v < width; ++v) {
      Vec value = shaped<shape>(a + v * lanes, b + v * lanes);
      if constexpr (finish != Finish::none) value = value * splat(term.scale);
      if constexpr (finish == Finish::scale_and_shift) value = value + splat(term.shift);
      totals[v] = op == Op::add ? totals[v] + value : totals[v] * value;
    }
  }
  if (instruction.factor != 1) {
    for (Vec& total : totals) total = total * splat(instruction.factor);
  }
  for (std::size_t v = 0; v < width; ++v) store(totals[v], result + i + v * lanes);
}

template <Op op, Shape shape, Finish finish>
void fold(const Instruction& instruction, const Program& program, const Tile& tile, double* result,
          std::size_t size) {
  // Enough totals to hide the latency of their additions, in blocks that fit a batch of 32.
  constexpr std::size_t width = lanes == 4 ? 8 : lanes == 1 ? 1 : 4;
  std::size_t i = 0;
  for (; width > 1 && i + width * lanes <= size; i += width * lanes) {
    fold_block<width, op, shape, finish>(instruction, program, tile, result, i);
  }
  for (; i < size; i += lanes)
    fold_block<1, op, shape, finish>(instruction, program, tile, result, i);
}

template <Op op, Shape shape>
constexpr std::array folds_by_finish{&fold<op, shape, Finish::none>,
                                     &fold<op, shape, Finish::scale>,
                                     &fold<op, shape, Finish::scale_and_shift>};
template <Op op>
constexpr std::array folds{
    folds_by_finish<op, Shape::plain>,    folds_by_finish<op, Shape::abs>,
    folds_by_finish<op, Shape::square>,   folds_by_finish<op, Shape::cube>,
    folds_by_finish<op, Shape::abs_cube>, folds_by_finish<op, Shape::product>};

HWY_INLINE Mask is_number(Vec x) { return hn::Eq(x, x); }

/// 1 or 0, or NaN if a or b is.
HWY_INLINE Vec truth(Mask holds, Vec a, Vec b) {
  return hn::IfThenElse(hn::And(is_number(a), is_number(b)), hn::IfThenElseZero(holds, splat(1)),
                        splat(std::numeric_limits<double>::quiet_NaN()));
}

/// The vector twin of formula::apply.
template <Op op>
HWY_INLINE Vec apply(Vec a, Vec b, Vec c) {
  const Vec zero = splat(0);
  if constexpr (op == Op::sqrt) return hn::Sqrt(a);
  if constexpr (op == Op::exp) return exp(a);
  if constexpr (op == Op::log) return log(a);
  if constexpr (op == Op::log1p) return log1p(a);
  if constexpr (op == Op::sin) return sin(a);
  if constexpr (op == Op::cos) return cos(a);
  if constexpr (op == Op::tanh) return tanh(a);
  if constexpr (op == Op::sign) return truth(a > zero, a, a) - truth(a < zero, a, a);
  if constexpr (op == Op::divide) return a / b;
  if constexpr (op == Op::pow) return pow(a, b);
  if constexpr (op == Op::min) return hn::IfThenElse(hn::AndNot(a < b, is_number(a)), b, a);
  if constexpr (op == Op::max) return hn::IfThenElse(hn::AndNot(a > b, is_number(a)), b, a);
  if constexpr (op == Op::less) return truth(a < b, a, b);
  if constexpr (op == Op::less_equal) return truth(a <= b, a, b);
  if constexpr (op == Op::equal) return truth(a == b, a, b);
  if constexpr (op == Op::not_equal) return truth(hn::Not(a == b), a, b);
  if constexpr (op == Op::logical_and) return truth(hn::Not(hn::Or(a == zero, b == zero)), a, b);
  if constexpr (op == Op::logical_or) return truth(hn::Not(hn::And(a == zero, b == zero)), a, b);
  if constexpr (op == Op::select) {
    return hn::IfThenElse(is_number(a), hn::IfThenElse(a == zero, c, b), a);
  }
  return a;
}

/// A constant is spread over `buffer`, which holds one vector.
HWY_INLINE Operand operand(Place place, const Program& program, const Tile& tile,
                           std::array<double, lanes>& buffer) {
  if (place.space != Place::constant) return {tile.column(place), ~std::size_t{0}};
  store(splat(program.constants[place.index]), buffer.data());
  return {buffer.data(), 0};
}

template <Op op>
void map(const Instruction& instruction, const Program& program, const Tile& tile, double* result,
         std::size_t size) {
  std::array<std::array<double, lanes>, 3> buffers;
  const Operand a = operand(instruction.operands[0], program, tile, buffers[0]);
  const Operand b = arity(op) > 1 ? operand(instruction.operands[1], program, tile, buffers[1]) : a;
  const Operand c = arity(op) > 2 ? operand(instruction.operands[2], program, tile, buffers[2]) : a;
  for (std::size_t i = 0; i < size; i += lanes) store(apply<op>(a[i], b[i], c[i]), result + i);
}

void map_by_lane(const Instruction& instruction, const Program& program, const Tile& tile,
                 double* result, std::size_t size) {
  const Op op = instruction.op;
  std::array<std::array<double, lanes>, 2> buffers;
  const Operand a = operand(instruction.operands[0], program, tile, buffers[0]);
  const Operand b = arity(op) > 1 ? operand(instruction.operands[1], program, tile, buffers[1]) : a;
  for (std::size_t i = 0; i < size; ++i) {
    result[i] = formula::apply(op, a.data[i & a.mask], b.data[i & b.mask]);
  }
}

using Kernel = decltype(&map_by_lane);

template <Op... vectorized>
constexpr auto maps_with() {
  std::array<Kernel, static_cast<int>(Op::select) + 1> table{};
  table.fill(&map_by_lane);
  ((table[static_cast<int>(vectorized)] = &map<vectorized>), ...);
  return table;
}

constexpr auto maps =
    maps_with<Op::copy, Op::sqrt, Op::exp, Op::log, Op::log1p, Op::sin, Op::cos, Op::tanh, Op::sign,
              Op::divide, Op::pow, Op::min, Op::max, Op::less, Op::less_equal, Op::equal,
              Op::not_equal, Op::logical_and, Op::logical_or, Op::select>();

HWY_INLINE Kernel kernel_for(const Instruction& instruction) {
  if (instruction.term_count == 0) return maps[static_cast<int>(instruction.op)];
  const auto& table = instruction.op == Op::add ? folds<Op::add> : folds<Op::multiply>;
  return table[static_cast<int>(instruction.shape)][static_cast<int>(instruction.finish)];
}

}  // namespace

void run_tiles(const Program& program, const Nodes& nodes, const Values& values,
               const Values& slots) {
  const std::size_t points = (nodes.size() + lanes - 1) / lanes * lanes;
  for (std::size_t first = 0; first < points; first += slots.size()) {
    const std::size_t size = std::min(slots.size(), points - first);
    const Tile tile{{nodes[0].data() + first, values[0].data() + first, slots[0].data()},
                    {nodes.stride(), values.stride(), slots.stride()}};
    for (const Instruction& instruction : program.instructions) {
      const Place to = instruction.result;
      double* result =
          to.space == Place::slot ? slots[to.index].data() : values[to.index].data() + first;
      kernel_for(instruction)(instruction, program, tile, result, size);
    }
  }
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(run_tiles);

void formula::run(const Program& program, const Nodes& nodes, const Values& values,
                  std::vector<double>& scratch) {
  // Tiles shrink to keep the slots in the first cache, and further only to bound their memory.
  const std::size_t slots = program.slots;
  const std::size_t tile = slots <= 4       ? 512
                           : slots <= 16    ? 128
                           : slots <= 16384 ? 64
                                            : batch_padding;
  constexpr std::size_t cache_line = 64;
  const std::size_t needed = slots * tile + cache_line / sizeof(double);
  if (scratch.size() < needed) scratch.resize(needed);
  void* start = scratch.data();
  std::size_t room = needed * sizeof(double);
  std::align(cache_line, slots * tile * sizeof(double), start, room);
  HWY_DYNAMIC_DISPATCH(run_tiles)
  (program, nodes, values, {static_cast<double*>(start), tile, slots, tile});
}

}  // namespace mobiq
#endif
