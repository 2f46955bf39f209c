#include "cli/settings/job_file.hpp"
#include "support/checks.hpp"

namespace mobiq::cli {
namespace {

TEST(JobFile, ReadsTheWaysThatPeopleWriteALine) {
  for (const char* text :
       {"rel-tol = 1e-3", "REL_TOL: 1e-3\r\n", "--rel-tol 1e-3 # why", "rel-tol='1e-3' ; why",
        "# a job\n[stopping]\n\nformat-version = 1\n\trel-tol\t\"1e-3\""}) {
    EXPECT_EQ(parse_job(text, "job.ini"), (Settings{{"rel-tol", {"1e-3"}}})) << text;
  }
}

TEST(JobFile, ASemicolonStartsACommentUnlessTheOptionMayHoldOne) {
  EXPECT_EQ(
      parse_job("exec = cd a ; ./b\nscale = 1 ; 2\ndim = 2 ; two\nplain", "job.ini"),
      (Settings{
          {"exec", {"cd a ; ./b"}}, {"scale", {"1 ; 2"}}, {"dim", {"2"}}, {"plain", {"true"}}}));
}

TEST(JobFile, AnErrorNamesItsLine) {
  const auto refused = [](const char* text, const char* why) {
    return test::throws_with([&] { parse_job(text, "job.ini"); }, why);
  };
  EXPECT_TRUE(refused("dim = 2\n\npoint = 4", "'job.ini', line 3: 'point' is not an option; did"));
  EXPECT_TRUE(refused("dim =", "line 1: dim needs a value"));
  EXPECT_TRUE(refused("format-version = 2", "use a newer mobiq"));
}

}  // namespace
}  // namespace mobiq::cli
