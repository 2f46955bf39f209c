#include <fstream>
#include "cli/settings/inputs.hpp"
#include "cli/settings/overlay.hpp"
#include "support/checks.hpp"
#include "support/scratch_folder.hpp"

namespace mobiq::cli {
namespace {

TEST(Overlay, AnOptionReplacesItsAlternatives) {
  const Settings under{
      {"covariance-data", {"1"}}, {"mean", {"2"}}, {"resume", {"true"}}, {"seed", {"1"}}};
  EXPECT_EQ(overlaid(under, {{"weight", {"cauchy"}}, {"overwrite", {"true"}}}),
            (Settings{{"weight", {"cauchy"}}, {"overwrite", {"true"}}, {"seed", {"1"}}}));
}

TEST(GatherSettings, ReadsFilesBesideTheJobAndProtectsThem) {
  const test::ScratchFolder folder;
  std::ofstream(folder / "job.ini") << "covariance = matrix.csv\nseed = 1\noutputs = a, b\n";
  std::ofstream(folder / "matrix.csv") << "2,1\n1,3\n";
  EXPECT_EQ(
      gather_settings({{{"seed", {"2"}}}, {folder / "job.ini"}}),
      (Settings{
          {"covariance-data", {"2", "1", "1", "3"}}, {"outputs", {"a", "b"}}, {"seed", {"2"}}}));
  const Arguments onto_input{{{"output", {folder / "matrix.csv"}}}, {folder / "job.ini"}};
  EXPECT_TRUE(test::throws_with([&] { gather_settings(onto_input); }, "matrix.csv"));
}

TEST(GatherSettings, ExpandsWeightFormulasAndCountsLists) {
  EXPECT_EQ(gather_settings({{{"weight-expr", {"exp(-x^2)"}}}, {}}),
            (Settings{{"weight", {"expr(exp(-x^2))"}}}));
  const Arguments too_many{{{"dim", {"2"}}, {"scale", {"1,2,3"}}}, {}};
  EXPECT_TRUE(test::throws_with([&] { gather_settings(too_many); }, "3 values for 2 variables"));
}

}  // namespace
}  // namespace mobiq::cli
