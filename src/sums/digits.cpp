#include "sums/digits.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

namespace mobiq {
namespace {

std::int16_t significant_bits(double value) {
  constexpr int precision = 53;
  const std::uint64_t significand = std::bit_cast<std::uint64_t>(value) | 1ULL << (precision - 1);
  return static_cast<std::int16_t>(
      std::min<int>(precision - std::countr_zero(significand), Digits::full_bits));
}

/// Whether some float becomes `value` when it is rounded to the decimal `place`.
bool is_near_a_float(double value, int place) {
  if (std::abs(value) > std::numeric_limits<float>::max()) return false;
  // The value is itself rounded to a double, which may take a tie just past the half.
  const double most = std::pow(10.0, place) / 2 + 0x1p-52 * std::abs(value);
  return std::abs(static_cast<float>(value) - value) <= most;
}

/// From the shortest text that reads back as `value`, which is d.ddde±xx.
Digits decimal_digits(double value) {
  std::array<char, 32> text{};
  char* end =
      std::to_chars(text.begin(), text.end(), std::abs(value), std::chars_format::scientific).ptr;
  char* mark = std::find(text.begin(), end, 'e');
  const auto count = static_cast<int>(std::max<std::ptrdiff_t>(mark - text.begin() - 1, 1));
  int exponent = 0;
  std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
  const int place = exponent - count + 1;
  return {static_cast<std::int16_t>(count), static_cast<std::int16_t>(place), 0,
          static_cast<std::int16_t>(!is_near_a_float(value, place))};
}

/// Counts, indicators and simple fractions have few digits without being rounded.
bool seems_rounded_in_decimal(Digits digits, Answers answers, const TermSums& sums,
                              long double magnitude) {
  if (digits.decimals == 0 || digits.decimals == Digits::full_decimals) return false;
  const bool constant = sums.low == sums.high;
  if (answers != Answers::printed) {
    // Constants in a program's source are seldom this long, while a solver's log files are.
    constexpr int fewest_read_from_text = 5;
    return digits.decimals >= fewest_read_from_text && digits.last_place < 0 && !constant;
  }
  if (digits.last_place < 0) {
    // Halves and quarters need at most two decimals and far fewer bits than other such numbers.
    constexpr int most_bits_of_quarters = 8;
    return constant || digits.last_place < -2 || digits.bits > most_bits_of_quarters;
  }
  // A count of ten or more that hardly varies is more likely a rounded number.
  constexpr double least_unusual_count = 10, hardly_varying = 4;
  if (std::max(sums.low, -sums.high) >= least_unusual_count &&
      sums.high - sums.low <= hardly_varying)
    return true;
  // Other whole numbers are suspect only if they are long, and vary by little more than their last
  // digit. Over many steps of that digit, rounding averages out. Far nodes of little weight stretch
  // the range, about sevenfold for a linear model and on one side without bound for an exponential
  // one.
  constexpr double few_steps = 10, stretch_by_far_nodes = 7;
  const double few = few_steps * std::pow(10.0, digits.last_place);
  const long double mean = sums.high < 0 ? -magnitude : magnitude;
  const bool weighted = sums.weight_of_largest != 1;
  return digits.decimals >= (constant ? 2 : 3) &&
         (sums.high - sums.low <= (weighted ? stretch_by_far_nodes : 1) * few ||
          ((sums.low > 0 || sums.high < 0) &&
           std::min(mean - sums.low, sums.high - mean) <= few / 2));
}

}  // namespace

Digits& Digits::operator+=(const Digits& other) {
  decimals = std::min(std::max(decimals, other.decimals), full_decimals);
  last_place = decimals == full_decimals ? no_place : std::min(last_place, other.last_place);
  bits = std::max(bits, other.bits);
  between_floats = static_cast<std::int16_t>(decimals < full_decimals &&
                                             (between_floats || other.between_floats));
  return *this;
}

Digits digits_of(std::span<const double> values) {
  Digits digits;
  double previous = 0;
  for (const double value : values) {
    if (value == 0 || value == previous) continue;
    previous = value;
    digits.bits = std::max(digits.bits, significant_bits(value));
    if (digits.decimals < Digits::full_decimals) digits += decimal_digits(value);
    if (digits.decimals == Digits::full_decimals && digits.bits == Digits::full_bits) break;
  }
  return digits;
}

long double rounding_bound(Digits digits, Answers answers, const TermSums& sums,
                           long double magnitude) {
  // The arithmetic of floats rounds more than once, so their bound is a whole last bit.
  const long double bound_of_floats = 0x1p-23L * magnitude;
  if (seems_rounded_in_decimal(digits, answers, sums, magnitude)) {
    // Nothing says that the zeros of 20 or 100000 stand for lost digits.
    if (digits.decimals == 1 && digits.last_place >= 0) return 0.5;
    // The format may fix the last place, as %f does, or the number of digits, as %g does.
    const long double largest = std::max(-sums.low, sums.high);
    const long double per_first_digit = std::pow(10.0L, 1 - digits.decimals);
    const long double at_largest = std::pow(10, std::floor(std::log10(largest))) * per_first_digit;
    const long double on_average = magnitude * per_first_digit + std::pow(10.0L, digits.last_place);
    const long double bound = std::min(at_largest, on_average) / 2;
    // A float may be printed with more digits than it has, as by %.9g.
    constexpr int most_decimals_of_floats = 7;
    const bool single = digits.decimals > most_decimals_of_floats && !digits.between_floats;
    return single ? std::max(bound, bound_of_floats) : bound;
  }
  // Nearly all floats need more bits than this.
  constexpr int fewest_bits_of_floats = 18;
  const bool single = digits.bits >= fewest_bits_of_floats && digits.bits < Digits::full_bits &&
                      (digits.last_place < 0 || digits.decimals == Digits::full_decimals);
  return single ? bound_of_floats : 0;
}

}  // namespace mobiq
