// Values are long doubles, so that a tick can lie between two doubles and no difference overflows.
#pragma once

#include <cmath>
#include <string>
#include <vector>

namespace mobiq::report {

/// The least and greatest of some finite values.
struct Extent {
  long double low = HUGE_VALL, high = -HUGE_VALL;

  /// Ignores what is not finite.
  void add(long double value);
  /// Ignores also what a logarithmic axis cannot show.
  void add_positive(long double value);
  bool empty() const { return low > high; }
};

/// A mark on an axis.
struct Tick {
  long double value = 0;
  /// As "2×10" and "−15". A minor tick has neither, and a plain number no exponent.
  std::string label{}, exponent{};
};

/// Maps values to places along one side of a chart, and chooses the ticks. The factories take an
/// extent that is not empty, and widen one that is too narrow to label.
class Axis {
 public:
  /// `margin` is the share of the extent to add at each end.
  static Axis linear(Extent extent, double margin = 0.06);
  static Axis logarithmic(Extent extent);
  /// Logarithmic on both sides of 0, and linear up to the power of ten at or below `least`.
  static Axis two_sided(long double least, long double most);
  /// For 0, 1, ..., count - 1.
  static Axis counting(std::size_t count);
  /// The same, with a label for each, which is markup.
  static Axis named(std::vector<std::string> labels);

  /// The place of `value`: 0 at the low end and 1 at the high end; not finite if the axis has none.
  double share(long double value) const;
  const std::vector<Tick>& ticks() const { return ticks_; }
  /// Such as " − 1.701", if the labels leave out leading digits that they all share.
  const std::string& offset() const { return offset_; }

 private:
  enum class Scale { linear, logarithmic, two_sided };

  Axis(Scale scale, long double low, long double high) : scale_(scale), low_(low), high_(high) {}

  Scale scale_;
  /// The ends, after the scale is applied.
  long double low_, high_;
  /// Where a two-sided axis turns logarithmic.
  long double unit_ = 1;
  std::vector<Tick> ticks_;
  std::string offset_;
};

/// Such as " − 1.5" or " + 2", from the digits of a number that is to be subtracted.
std::string subtracted(const std::string& number);

}  // namespace mobiq::report
