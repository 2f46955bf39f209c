// libFuzzer's entry point. A text is tried as a template and as a solver's result, and must be
// refused with a message or taken.
#include <array>
#include <cstdint>
#include <cstdlib>

#include "external/command/extraction.hpp"
#include "external/command/placeholders.hpp"
#include "external/session.hpp"
#include "mobiq/core/error.hpp"

namespace {

using namespace mobiq;
using namespace mobiq::external;

void try_as_template(const std::string& text) {
  Placeholders placeholders;
  const TextWithGaps gaps = placeholders.read(text, "deck");
  if (text.find("{{") == std::string::npos && gaps.filled({}) != text) std::abort();
  if (placeholders.empty()) return;
  Formula formulas = placeholders.compile({.dim = 2, .names = {"a", "b"}, .keeps_indices = true});
  for (const std::string& value : placeholders.texts(formulas, std::array{0.3, -2e7})) {
    if (value.find_first_not_of(" +-.0123456789eE") != std::string::npos) std::abort();
  }
}

void try_as_result(const std::string& text) {
  Extraction({.command = "", .extractions = {R"(v=([^,\]]*)[,\]]|\[)"}}, {}).outputs_in(text);
  Extraction({}, {}).outputs_in(text);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(reinterpret_cast<const char*>(data), size);
  for (const auto attempt : {try_as_template, try_as_result}) {
    try {
      attempt(text);
    } catch (const InputError&) {
    } catch (const Fault&) {
    }
  }
  return 0;
}
