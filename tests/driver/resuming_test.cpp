#include "driver/resuming.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

/// Returns the refusal, or nothing if a run with `before` may go on with `now`.
std::string refusal_of_change(const Settings& before, const Settings& now) {
  RunRecord record;
  record.job = before;
  record.identity = Settings{};
  try {
    check_same_problem(record, {now, {}}, "run.h5");
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(Resuming, FollowsEachOptionsRule) {
  const auto may = [](const char* key, const char* from, const char* to, const char* flag) {
    return refusal_of_change({{key, {from}}, {flag, {"true"}}}, {{key, {to}}, {flag, {"true"}}})
        .empty();
  };
  EXPECT_TRUE(may("rel-tol", "0.1", "0.01", "plain"));
  EXPECT_FALSE(may("seed", "1", "2", "same-model"));
  EXPECT_TRUE(may("modes", "a.h5", "b.h5", "plain"));
  EXPECT_FALSE(may("modes-data", "1", "2", "same-model"));
  EXPECT_TRUE(may("plugin-data", "1", "2", "same-model"));
  EXPECT_FALSE(may("plugin-data", "1", "2", "plain"));
  EXPECT_TRUE(may("mesh", "64", "128", "multilevel"));
  EXPECT_FALSE(may("mesh", "64", "32", "multilevel"));
  EXPECT_FALSE(may("mesh", "64", "128", "plain"));
  EXPECT_TRUE(may("levels", "1,2", "1,2,3", "multilevel"));
  EXPECT_FALSE(may("levels", "1,2", "0,1,2", "multilevel"));
}

TEST(Resuming, SuggestsVouchingOnlyForAModelThatMoved) {
  EXPECT_TRUE(refusal_of_change({{"exec", {"a"}}}, {{"exec", {"b"}}}).ends_with("--same-model"));
  EXPECT_TRUE(refusal_of_change({{"dim", {"1"}}}, {{"dim", {"2"}}}).ends_with("--output"));
}

}  // namespace
}  // namespace mobiq
