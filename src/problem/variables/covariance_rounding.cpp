#include "problem/variables/covariance_rounding.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace mobiq {
namespace {

/// Programs print at least so many digits, and correlations are published with one less.
constexpr int least_printed_digits = 3;
/// An entry this long was rounded, not chosen.
constexpr int digits_of_no_round_number = 5;

/// Of the shortest decimal that reads back as a number.
struct Decimal {
  int digits = 0;
  /// The power of ten of the first.
  int exponent = 0;

  int last_place() const { return exponent - digits + 1; }
};

Decimal decimal_of(double value) {
  if (value == 0) return {};
  std::array<char, 32> text{};
  char* end =
      std::to_chars(text.begin(), text.end(), std::abs(value), std::chars_format::scientific).ptr;
  const char* mark = std::find(text.data(), end, 'e');
  Decimal decimal{std::max(static_cast<int>(mark - text.data()) - 1, 1), 0};
  std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, decimal.exponent);
  return decimal;
}

bool is_single_precision(double value) {
  return std::abs(value) <= std::numeric_limits<float>::max() && static_cast<float>(value) == value;
}

}  // namespace

std::vector<double> rounding_of_entries(const std::vector<double>& covariance, std::size_t dim) {
  std::vector<Decimal> decimals(covariance.size());
  std::ranges::transform(covariance, decimals.begin(), decimal_of);
  // A format fixes the significant digits or the last place. Trailing zeros are lost, so the
  // longest entries show the one or the other, and the coarser of the two is right for each entry.
  int digits = 0, place = std::numeric_limits<int>::max();
  for (const Decimal& decimal : decimals) {
    digits = std::max(digits, decimal.digits);
    if (decimal.digits > 0) place = std::min(place, decimal.last_place());
  }
  if (digits > std::numeric_limits<float>::max_digits10 &&
      std::ranges::all_of(covariance, is_single_precision))
    digits = std::numeric_limits<float>::digits10;
  bool is_correlation = true;
  for (std::size_t i = 0; i < dim; ++i) is_correlation &= covariance[i * dim + i] == 1;

  std::vector<double> rounding(covariance.size());
  if (digits < least_printed_digits - (is_correlation ? 1 : 0)) return rounding;
  const auto place_by_format = [&](const Decimal& own) {
    return own.digits > 0 ? std::max(place, own.exponent - digits + 1) : place;
  };
  const auto ends_early = [&](const Decimal& own) {
    return own.digits >= digits_of_no_round_number && own.last_place() > place_by_format(own);
  };
  // One entry in ten ends in a zero by chance. Where most end early, formats are mixed, as in a
  // spreadsheet's columns of fixed width.
  const bool is_mixed = 2 * std::ranges::count_if(decimals, ends_early) > std::ssize(decimals);
  for (std::size_t k = 0; k < rounding.size(); ++k) {
    const Decimal& own = decimals[k];
    const int last = is_mixed && ends_early(own) ? own.last_place() : place_by_format(own);
    const bool is_exact = is_correlation && k % (dim + 1) == 0;
    rounding[k] = is_exact ? 0 : std::pow(10.0, last) / 2;
  }
  return rounding;
}

}  // namespace mobiq
