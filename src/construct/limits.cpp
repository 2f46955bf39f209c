#include "construct/limits.hpp"

#include <algorithm>
#include <bit>

#include "construct/weights.hpp"
#include "core/host.hpp"
#include "core/text.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq::construct {
namespace {

using Kind = SearchOptions::Kind;

constexpr double gibibyte = 0x1p30;
constexpr double memory_limit = 8 * gibibyte;
// No search of more points fits in that memory; below it, residues fit in 32 bits.
constexpr std::uint64_t most_points = std::uint64_t{1} << 30;

void check_points(const SearchOptions& options) {
  const std::uint64_t n = options.points, first = options.min_points;
  if (n == 0) throw InputError("cannot construct a rule of 0 points; ask for 1 or more");
  if (n > most_points) {
    throw InputError(
        concat("a search for ", count_text(n),
               " points needs more memory than the limit of 8 GiB; ask for fewer points"));
  }
  if (options.kind == Kind::polynomial_lattice && (n < 2 || !std::has_single_bit(n))) {
    throw InputError(concat("a polynomial lattice cannot have ", n,
                            " points; ask for a power of two, 2 or more"));
  }
  if (first == 0 || first == n) return;
  if (options.kind == Kind::polynomial_lattice) {
    throw InputError(
        "a polynomial lattice is not embedded; leave out the minimum number of points");
  }
  if (first > n || !std::has_single_bit(first) || !std::has_single_bit(n)) {
    throw InputError(concat("a lattice cannot be embedded from ", count_text(first), " to ",
                            count_text(n),
                            " points; give two powers of two, the minimum the "
                            "smaller, or leave out the minimum"));
  }
}

}  // namespace

void check_space(Kind kind, unsigned smoothness, const CoordinateWeights& weights,
                 std::size_t dim) {
  if (dim == 0) throw InputError("a rule cannot have 0 dimensions; ask for 1 or more");
  const unsigned highest = kind == Kind::lattice ? 3 : 4;
  if (smoothness < 1 || smoothness > highest) {
    throw InputError(concat("smoothness ", smoothness, " is not supported; choose 1 to ", highest));
  }
  if (weights.spod && kind == Kind::lattice) {
    throw InputError("SPOD weights are for polynomial lattices; construct one, or use POD weights");
  }
  check_weights(weights, dim);
}

void check_options(const SearchOptions& options, Kind kind) {
  if (options.kind != kind) {
    throw InputError(
        concat("the options are for the other kind of rule; change their kind or call ",
               kind == Kind::lattice ? "construct_polynomial_lattice" : "construct_lattice"));
  }
  check_space(kind, options.smoothness, options.weights, options.dim);
  check_points(options);
}

void check_memory(const SearchOptions& options, double bytes) {
  const double limit = std::min(memory_limit, available_bytes());
  if (bytes <= limit) return;
  const bool by_order = options.weights.spod || !options.weights.order.empty();
  throw InputError(concat("a search for ", count_text(options.points), " points needs ",
                          rounded_text(bytes / gibibyte), " GiB of memory, more than the limit of ",
                          rounded_text(limit / gibibyte), " GiB; ask for fewer points",
                          by_order ? " or give fewer order weights" : ""));
}

}  // namespace mobiq::construct
