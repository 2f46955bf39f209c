#include "report/drawing/axis.hpp"

#include <gtest/gtest.h>

#include <limits>
#include <random>

namespace mobiq::report {
namespace {

/// What a reader takes a label or an offset to mean.
long double number_in(std::string text) {
  for (const auto& [from, to] : {std::pair<std::string, std::string>{"−", "-"}, {" ", ""}}) {
    for (std::size_t at = 0; (at = text.find(from)) != std::string::npos;)
      text.replace(at, from.size(), to);
  }
  return text.empty() ? 0 : std::stold(text);
}

long double reading_of(const Tick& tick, const Axis& axis) {
  long double value = number_in(tick.label);
  if (tick.label.find("×") == std::string::npos && !tick.exponent.empty()) value /= 10;
  return value * std::pow(10.0L, number_in(tick.exponent)) - number_in(axis.offset());
}

void expect_true_labels(const Axis& axis, Extent extent) {
  SCOPED_TRACE(testing::Message() << std::hexfloat << extent.low << " to " << extent.high);
  EXPECT_GE(axis.share(extent.low), 0);
  EXPECT_LE(axis.share(extent.high), 1);
  int labels = 0;
  double before = -1;
  for (const Tick& tick : axis.ticks()) {
    if (tick.label.empty()) continue;
    const double place = axis.share(reading_of(tick, axis));
    EXPECT_NEAR(place, axis.share(tick.value), 2e-3) << tick.label << axis.offset();
    EXPECT_TRUE(place > -2e-3 && place < 1.002 && place > before + 0.09) << tick.label;
    EXPECT_LE(tick.label.size(), std::string("−1.2345×10").size());
    before = place;
    ++labels;
  }
  EXPECT_GE(labels, 2);
}

TEST(Axis, LabelsAreTrueShortAndApartAtEveryScale) {
  std::mt19937_64 random(1);
  const auto power = [&](double low, double high) {
    return std::pow(10, std::uniform_real_distribution(low, high)(random));
  };
  for (int trial = 0; trial < 600; ++trial) {
    const double low = trial % 2 == 0 ? power(-6, 6) : power(-280, 280);
    const double high = low * (1 + power(-17, 20));
    expect_true_labels(Axis::linear({low, high}), {low, high});
    expect_true_labels(Axis::linear({-high, -low}, 0), {-high, -low});
    expect_true_labels(Axis::linear({-low, high}), {-low, high});
    expect_true_labels(Axis::logarithmic({low, high}), {low, high});
    expect_true_labels(Axis::two_sided(low, high), {-high, high});
  }
}

TEST(Axis, TakesTheExtremes) {
  constexpr double most = std::numeric_limits<double>::max();
  constexpr double least = std::numeric_limits<double>::denorm_min();
  for (const Extent extent : {Extent{0, 0}, {-most, most}, {0, least}, {1, 1 + 0x1p-52}, {0, 1}})
    expect_true_labels(Axis::linear(extent), extent);
  expect_true_labels(Axis::logarithmic({least, most}), {least, most});
  expect_true_labels(Axis::two_sided(least, most), {-most, most});
  expect_true_labels(Axis::two_sided(1, 1), {-1, 1});
}

}  // namespace
}  // namespace mobiq::report
