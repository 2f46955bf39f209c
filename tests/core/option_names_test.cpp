#include "core/input/option_names.hpp"
#include "core/failure.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

TEST(OptionNames, FlagsBecomeMembers) {
  EXPECT_EQ(with_member_names("--multilevel needs --rel-tol, or a finer --mesh."),
            "`multilevel` needs `rel_tol`, or a finer `cells`.");
  EXPECT_EQ(with_member_names("use --transform auto or --transform inverse-cdf, and --pilot off"),
            "use `transform` automatic or `transform` inverse_cdf, and `pilot` off");
  EXPECT_EQ(with_member_names("rank 0's job and the replicates' scatter need --points"),
            "rank 0's job and the replicates' scatter need `points`");
}

TEST(OptionNames, TheUsersTextIsLeftAlone) {
  for (const std::string text :
       {"'solve --dim 3'", "''", "'it's --dim 3'", "'run 'a b' --dim 3'", "'run --tag='a' --dim 3'",
        "'sh -c 'run --dim 3''", "x--dim", "-- ---", "It printed:\n  | it's no --dim 'x\n"}) {
    EXPECT_EQ(with_member_names(text + " needs --dim"), text + " needs `dim`");
  }
  const std::string thrown = "the model failed at x = (1): bad --dim";
  EXPECT_EQ(with_member_names(thrown), thrown);
  const auto is_dim = [](std::string_view name) { return name == "dim"; };
  EXPECT_EQ(with_member_names("--tol and --dim", is_dim), "--tol and `dim`");
}

template <class Kind>
void expect_reworded(Failure::Kind kind) {
  try {
    try {
      throw Kind("lower --min-weight");
    } catch (const Error&) {
      rethrow_with_member_names();
    }
  } catch (const Kind& error) {
    EXPECT_STREQ(error.what(), "lower `min_weight`");
    EXPECT_EQ(Failure::current().message, "lower --min-weight");
    EXPECT_EQ(Failure::current().kind, kind);
  }
}

TEST(OptionNames, AnErrorKeepsItsKindAndItsOriginal) {
  expect_reworded<InputError>(Failure::Kind::input);
  expect_reworded<ModelError>(Failure::Kind::model);
  expect_reworded<SystemError>(Failure::Kind::system);
}

}  // namespace
}  // namespace mobiq
