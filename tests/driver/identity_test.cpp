#include "driver/resuming.hpp"
#include "mobiq/mobiq.hpp"
#include "store/records/run_record.hpp"
#include "support/checks.hpp"
#include "support/scratch_folder.hpp"

namespace mobiq {
namespace {

class Identity : public testing::TestWithParam<const char*> {
 protected:
  Identity() {
    options.dim = 2;
    options.points = 128;
    options.pilot = Use::off;
    options.output = folder / "run.h5";
    options.if_exists = IfExists::resume;
  }

  void expect_compared(Model model) {
    model.identity[GetParam()] = {"7"};
    const Result first = integrate(model, options);
    EXPECT_EQ(read_record(options.output).identity.value().at(GetParam()).at(0), "7");
    EXPECT_EQ(integrate(model, options).outputs[0].replicates, first.outputs[0].replicates);
    options.points *= 2;
    EXPECT_EQ(integrate(model, options).points, options.points);
    model.identity[GetParam()] = {"8"};
    EXPECT_TRUE(test::throws_with([&] { integrate(model, options); },
                                  "in the model's identity was '7' and is now '8'"));
    model.identity.erase(GetParam());
    EXPECT_TRUE(test::throws_with([&] { integrate(model, options); }, "is now not set"));
  }

  test::ScratchFolder folder;
  Options options;
};

TEST_P(Identity, AnyNameIsStoredAndCompared) {
  expect_compared(point_model([](std::span<const double> x) { return std::cos(x[0] + x[1]); }));
}

TEST_P(Identity, AlsoWhenAddedToABuiltInModel) {
  expect_compared(formula_model({"cos(x[1] + x[2])"}, 2));
}

INSTANTIATE_TEST_SUITE_P(Names, Identity,
                         testing::Values("seed", "dim", "modes", "retries", "points", "rel-tol",
                                         "outputs", "same-model", "exact-points", "model", "mesh",
                                         "checkpoint-every", "from-identity", "viscosity"));

TEST(MixedIdentity, OfVersion1IsComparedWhereItWasStored) {
  const Settings options{{"seed", {"0"}}, {"points", {"64"}}};
  RunRecord old;
  old.job = {{"seed", {"0"}}, {"points", {"64"}}, {"retries", {"3"}}};
  const auto resume_with = [&](const char* retries) {
    check_same_problem(old, {options, {{"seed", {"99"}}, {"retries", {retries}}}}, "run.h5");
  };
  EXPECT_NO_THROW(resume_with("3"));
  EXPECT_TRUE(test::throws_with([&] { resume_with("4"); }, "was '3' and is now '4'"));
}

}  // namespace
}  // namespace mobiq
