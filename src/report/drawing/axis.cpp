#include "report/drawing/axis.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "core/text.hpp"

namespace mobiq::report {
namespace {

long double ten_to(int exponent) { return std::pow(10.0L, exponent); }

/// The exponent of the leading digit, also of a power of ten that is rounded down.
int decade_of(long double value) {
  return static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-17L));
}

std::string digits_of(long double value, std::chars_format format, int precision) {
  std::array<char, 64> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), value, format, precision).ptr};
}

std::string with_minus_sign(const std::string& number) {
  return number.starts_with('-') ? concat("−", number.substr(1)) : number;
}

std::string decimal_label(long double value, int decimals) {
  return with_minus_sign(digits_of(value, std::chars_format::fixed, std::max(decimals, 0)));
}

Tick power_tick(int factor, int exponent) {
  const std::string start = factor == 1 ? "" : factor == -1 ? "−" : concat(factor, "×");
  return {factor * ten_to(exponent), start + "10", with_minus_sign(concat(exponent))};
}

/// The least of 1, 2 or 5 times a power of ten that is at least `least`.
long double round_step(long double least) {
  const long double power = ten_to(decade_of(least));
  for (const int factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

}  // namespace

void Extent::add(long double value) {
  if (!std::isfinite(value)) return;
  low = std::min(low, value);
  high = std::max(high, value);
}

void Extent::add_positive(long double value) {
  if (value > 0) add(value);
}

std::string subtracted(const std::string& number) {
  return number.starts_with('-') ? concat(" + ", number.substr(1)) : concat(" − ", number);
}

Axis Axis::linear(Extent extent, double margin) {
  const long double room = extent.high > extent.low ? margin * (extent.high - extent.low)
                           : extent.low == 0        ? 1
                                                    : std::abs(extent.low) / 10;
  Axis axis(Scale::linear, extent.low - room, extent.high + room);
  const long double step = round_step((axis.high_ - axis.low_) / 8);
  const long double middle = (axis.low_ + axis.high_) / 2;
  const int last_digit = decade_of(step);
  long double origin = 0;
  if (std::abs(middle) > ten_to(last_digit + 4)) {
    origin = std::round(middle / ten_to(last_digit + 1)) * ten_to(last_digit + 1);
    axis.offset_ = subtracted(
        digits_of(origin, std::chars_format::general, decade_of(origin) - last_digit + 1));
  }
  // An end that is a round number keeps its tick.
  const auto first = std::lround(std::ceil((axis.low_ - origin) / step - 1e-9L));
  const auto last = std::lround(std::floor((axis.high_ - origin) / step + 1e-9L));
  const int first_digit = decade_of(std::max(-first, last) * step);
  const int exponent = first_digit < -3 || first_digit > 4 ? first_digit : 0;
  for (long k = first; k <= last; ++k) {
    Tick tick{origin + k * step, "0"};
    if (k != 0) tick.label = decimal_label(k * step / ten_to(exponent), exponent - last_digit);
    if (k != 0 && exponent != 0) {
      tick.label += "×10";
      tick.exponent = with_minus_sign(concat(exponent));
    }
    axis.ticks_.push_back(std::move(tick));
  }
  return axis;
}

Axis Axis::logarithmic(Extent extent) {
  const long double low = std::log10(extent.low), high = std::log10(extent.high);
  // Any 0.8 decades hold two of the ticks at 1, 2 and 5.
  const long double room = std::max((high - low) / 20, (0.8L - (high - low)) / 2);
  Axis axis(Scale::logarithmic, low - room, high + room);
  const int first = static_cast<int>(std::ceil(axis.low_));
  const int last = static_cast<int>(std::floor(axis.high_));
  const int stride =
      static_cast<int>(std::lround(round_step(std::max(1.0L, (last - first + 1) / 8.0L))));
  for (int exponent = first - 1; exponent <= last; ++exponent) {
    for (int factor = 1; factor < (stride == 1 ? 10 : 2); ++factor) {
      const bool labelled =
          factor == 1 ? exponent % stride == 0 : last <= first && (factor == 2 || factor == 5);
      Tick tick = power_tick(factor, exponent);
      if (!labelled) tick = {tick.value};
      if (labelled && first >= -3 && last <= 3)
        tick = {tick.value, decimal_label(tick.value, -exponent)};
      const double place = axis.share(tick.value);
      if (place >= 0 && place <= 1 && (labelled || stride <= 5)) axis.ticks_.push_back(tick);
    }
  }
  return axis;
}

Axis Axis::two_sided(long double least, long double most) {
  const int unit = decade_of(least);
  const long double reach = 1.05L * (1 + std::log10(most) - unit);
  Axis axis(Scale::two_sided, -reach, reach);
  axis.unit_ = ten_to(unit);
  const int stride = 1 + static_cast<int>(reach / 5);
  axis.ticks_.push_back({0, "0"});
  for (int place = stride; place <= reach; place += stride) {
    axis.ticks_.insert(axis.ticks_.begin(), power_tick(-1, unit + place - 1));
    axis.ticks_.push_back(power_tick(1, unit + place - 1));
  }
  return axis;
}

Axis Axis::counting(std::size_t count) {
  Axis axis(Scale::linear, -0.6L, count - 0.4L);
  for (std::size_t k = 0; k < count; k += 1 + count / 14)
    axis.ticks_.push_back({static_cast<long double>(k), concat(k)});
  return axis;
}

Axis Axis::named(std::vector<std::string> labels) {
  Axis axis(Scale::linear, -0.6L, labels.size() - 0.4L);
  for (std::string& label : labels)
    axis.ticks_.push_back({static_cast<long double>(axis.ticks_.size()), std::move(label)});
  return axis;
}

double Axis::share(long double value) const {
  if (scale_ == Scale::logarithmic) value = std::log10(value);
  if (scale_ == Scale::two_sided) {
    value /= unit_;
    if (std::abs(value) > 1) value = std::copysign(1 + std::log10(std::abs(value)), value);
  }
  return static_cast<double>((value - low_) / (high_ - low_));
}

}  // namespace mobiq::report
