#include "cli/options/arguments.hpp"
#include <set>
#include "cli/options/command_table.hpp"
#include "support/checks.hpp"

namespace mobiq::cli {
namespace {

TEST(Arguments, GiveSettingsAndFiles) {
  const Arguments arguments = parse_arguments(
      run_command, {"job.ini", "--expr", "-x^2", "--expr=x", "--json", "--plain=no"});
  EXPECT_EQ(arguments.files, std::vector<std::string>{"job.ini"});
  EXPECT_EQ(arguments.settings,
            (Settings{{"expr", {"-x^2", "x"}}, {"json", {"true"}}, {"plain", {"no"}}}));
}

TEST(Arguments, ASlipIsNamed) {
  const auto refused = [](Command command, const std::vector<std::string>& words, const char* why) {
    return test::throws_with([&] { parse_arguments(command, words); }, why);
  };
  EXPECT_TRUE(refused(run_command, {"--point", "4"}, "did you mean --points?"));
  EXPECT_TRUE(refused(run_command, {"-dim", "4"}, "did you mean --dim?"));
  EXPECT_TRUE(refused(run_command, {"--expr", "--json"}, "--expr needs a value"));
  EXPECT_TRUE(refused(points_command, {"--rel-tol", "1"}, "not an option of this command"));
}

TEST(OptionTable, NoCommandHasANameTwice) {
  for (const CommandEntry& entry : commands()) {
    std::set<std::string> names;
    for (const Option& option : options_of(entry.command))
      EXPECT_TRUE(names.insert(option.name).second) << entry.name << " --" << option.name;
  }
}

TEST(OptionTable, ResumeOffersWhatMayChangeAndAcceptsTheRest) {
  const std::string help = describe_options(resume_command);
  EXPECT_NE(help.find("--rel-tol"), std::string::npos);
  EXPECT_EQ(help.find("--seed"), std::string::npos);
  EXPECT_TRUE(parse_arguments(resume_command, {"--seed", "1"}).settings.contains("seed"));
}

}  // namespace
}  // namespace mobiq::cli
