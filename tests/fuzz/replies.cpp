// libFuzzer's entry point. Any reply must be refused with a Fault, or give numbers that read back
// the same from a clean reply.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "external/answer_line.hpp"
#include "external/session.hpp"
#include "external/umbridge/umbridge_messages.hpp"

namespace {

using namespace mobiq;
using namespace mobiq::external;

void insist_on_same(const std::vector<double>& a, const std::vector<double>& b) {
  const auto same = [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); };
  if (!std::equal(a.begin(), a.end(), b.begin(), b.end(), same)) std::abort();
}

/// Whether `parse` ends without a fault.
template <class Parse>
bool accepts(const Parse& parse) try {
  parse();
  return true;
} catch (const Fault&) {
  return false;
}

void try_as_line(const std::string& line) {
  std::vector<double> values;
  if (is_remark(line) || !accepts([&] { values = parse_answer(line, 0); })) return;
  insist_on_same(values, parse_answer(line + "\r", values.size()));
  values.resize(std::min<std::size_t>(values.size(), 100));
  std::string clean;
  for (const double value : values) clean += exact_text(value) + " ";
  insist_on_same(values, parse_answer(clean, values.size()));
  // A line that C reads as one decimal number must mean that number.
  char* end = nullptr;
  const double plain = std::strtod(line.c_str(), &end);
  if (end == line.c_str() + line.size() && std::isnormal(plain)) insist_on_same(values, {plain});
}

void try_as_json(const HttpReply& reply) {
  accepts([&] { parse_model_names(reply); });
  accepts([&] { parse_can_evaluate(reply); });
  accepts([&] { parse_sizes(reply, "inputSizes"); });
  std::vector<double> values;
  if (!accepts([&] { values = parse_outputs(reply, {2}); })) return;
  if (reply.status != 200 || values.size() != 2) std::abort();
  const std::string clean = "[[" + exact_text(std::abs(values[0])) + "]]";
  insist_on_same({std::abs(values[0])}, parse_outputs({200, R"({"output":)" + clean + "}"}, {1}));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(reinterpret_cast<const char*>(data), size);
  try_as_line(text);
  try_as_json({size % 8 == 0 ? 500 : 200, text});
  return 0;
}
