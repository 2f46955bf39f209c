// Results that are hard to come by in a real run.
#include "report/page.hpp"

#include <gtest/gtest.h>

#include "report/drawing/markup.hpp"
#include "report/sample_result.hpp"

namespace mobiq::report {
namespace {

std::size_t count_in(const std::string& text, const std::string& words) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(words, at)) != std::string::npos; ++at) ++count;
  return count;
}

Result converging() {
  return test::result_with([](double n) { return 1 / n; }, 0, 1);
}

std::string page_on(const Result& result) {
  const Run run{"run.h5", {}, {}, result};
  std::string text = page({&run, 1});
  for (const char* lost_place : {"NaN,", ",NaN", "inf,", ",inf", "'NaN'", "inf'"})
    EXPECT_EQ(count_in(text, lost_place), 0) << lost_place;
  return text;
}

FieldEstimate flat_field(const std::vector<std::size_t>& shape, double value) {
  std::size_t size = 1;
  for (const std::size_t side : shape) size *= side;
  const std::vector<double> values(size, value), errors(size, std::nan(""));
  return {"u", shape, values, errors, values, errors};
}

TEST(Markup, LeavesOnlyText) {
  EXPECT_EQ(escaped("<a b='ö'>&\"\n"), "&#60;a b=&#39;ö&#39;&#62;&#38;&#34; ");
  // Cut short, overlong, a surrogate, a control character, and no character at all.
  EXPECT_EQ(escaped("\xE2<\xC0\xBC\xED\xA0\x80\x1B\xEF\xBF\xBF\xC3"), "�&#60;��������");
  EXPECT_EQ(escaped("αβγδεζηθ", 5), "αβ…ηθ");
}

TEST(Page, StampsEveryPlotOfARunThatIsNotDone) {
  Result result = converging();
  result.levels = {{"coarse", 64, 1, {1}, {0.1}}, {"fine", 8, 2, {0}, {0}}};
  result.fields = {flat_field({3}, 1), flat_field({2, 2}, 0), flat_field({2, 3, 4}, -1)};
  for (const Status status : {Status::done, Status::tolerance_not_met, Status::unreliable,
                              Status::interrupted, Status::running, Status::failed}) {
    result.status = status;
    const std::string text = page_on(result);
    EXPECT_EQ(count_in(text, "<figure>"), 4 + 3 + 2 + 2 + 6);
    EXPECT_EQ(count_in(text, "class='stamp'"), status == Status::done ? 0 : 17);
    EXPECT_EQ(count_in(text, "<b>done"), status == Status::done ? 1 : 0);
  }
}

TEST(Page, TakesErrorsOfZeroAndValuesThatAreNotFinite) {
  const std::string exact = page_on(test::result_with([](double) { return 0.0; }, 0, 1));
  EXPECT_EQ(count_in(exact, "its standard error is 0"), 1);
  EXPECT_EQ(count_in(exact, "class='last-steps'"), 1);

  Result result = converging();
  result.history[3].outputs[0] = {"f", HUGE_VAL, HUGE_VAL, std::array{-HUGE_VAL, HUGE_VAL}, {0, 1}};
  result.fields = {flat_field({2, 2}, 1), flat_field({3}, std::nan(""))};
  result.fields[0].mean[1] = HUGE_VAL;
  const std::string text = page_on(result);
  EXPECT_EQ(count_in(text, "rate 1.0"), 2);
  EXPECT_EQ(count_in(text, "not finite are grey"), 1);
  EXPECT_EQ(count_in(text, "has no finite value"), 2);
}

TEST(Page, SaysWhatItLeavesOutOfFields) {
  Result result = converging();
  result.fields.assign(7, flat_field({2}, 1));
  result.fields.insert(result.fields.begin(),
                       {flat_field({100000}, 1), flat_field({100000, 2}, 1)});
  const std::string text = page_on(result);
  EXPECT_EQ(count_in(text, "at most 1025 a side"), 2);
  EXPECT_EQ(count_in(text, "first 8 of 9 fields"), 1);
  EXPECT_LT(text.size(), 200000);
}

TEST(Page, HoldsAFineFieldWholeInLittleSpace) {
  Result result = converging();
  FieldEstimate& field = result.fields.emplace_back(flat_field({257, 257}, 0));
  for (std::size_t k = 0; k < field.mean.size(); ++k) {
    const std::size_t row = k / 257, column = k % 257;
    field.mean[k] = std::sin(static_cast<double>(row) / 30) * static_cast<double>(column);
    field.variance[k] = field.mean[k] * field.mean[k];
  }
  const std::string text = page_on(result);
  // The header of a PNG of 257 by 257 pixels.
  EXPECT_EQ(count_in(text, "SUhEUgAAAQEAAAEB"), 2);
  EXPECT_LT(text.size(), 120000);
}

TEST(Page, KeepsOutputsOfOneNameApart) {
  Result result = converging();
  result.outputs.push_back(result.outputs[0]);
  for (Snapshot& step : result.history) step.outputs.push_back(step.outputs[0]);
  EXPECT_EQ(count_in(page_on(result), "<section class='output'>"), 2);
}

}  // namespace
}  // namespace mobiq::report
