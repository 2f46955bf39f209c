#include "core/input/settings_reader.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

TEST(SettingsReader, SplitsAndUnquotesNames) {
  using Names = std::vector<std::string>;
  const auto names = [](const Names& values) {
    const Settings settings{{"outputs", values}};
    return SettingsReader(settings).names("outputs");
  };
  EXPECT_EQ(names({"a b", "c"}), (Names{"a", "b", "c"}));
  EXPECT_EQ(names({"peak load, mean load; u(0,1)"}), (Names{"peak load", "mean load", "u(0,1)"}));
  EXPECT_EQ(names({"\"peak load\" 'drag'"}), (Names{"peak load", "drag"}));
  EXPECT_TRUE(test::throws_with([&] { names({" , "}); }, "--outputs needs a value"));
}

}  // namespace
}  // namespace mobiq
