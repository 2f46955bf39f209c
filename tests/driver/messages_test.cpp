#include <regex>
#include "catalogue/catalogue.hpp"
#include "core/input/option_names.hpp"
#include "core/input/text_file.hpp"
#include "core/text.hpp"
#include "driver/run_job.hpp"
#include "driver/run_options.hpp"
#include "mobiq/mobiq.hpp"
#include "problem/job_options.hpp"
#include "support/checks.hpp"
#include "support/scratch_folder.hpp"

namespace mobiq {
namespace {

TEST(Messages, WarningsNameMembersButTheFileKeepsFlags) {
  const test::ScratchFolder folder;
  Options options;
  options.points = 128;
  options.rel_tol = 1e-15;
  options.pilot = Use::off;
  options.output = folder / "run.h5";
  const Result result = integrate(formula_model({"abs(x)"}, 1), options);
  const auto warns = [](const Result& of, const char* ending) {
    return std::ranges::any_of(of.warnings,
                               [&](const auto& line) { return line.ends_with(ending); });
  };
  EXPECT_TRUE(warns(result, "more `points`"));
  EXPECT_TRUE(warns(read_result(options.output), "more `points`"));
  EXPECT_TRUE(warns(stored_result(options.output), "more --points"));
}

TEST(Messages, ErrorsNameMembersButTheProgramGetsFlags) {
  Options options;
  options.weights = {Weight::student(1)};
  options.control_variate = Use::on;
  const Model model = keister_model(1);
  EXPECT_TRUE(test::throws_with([&] { integrate(model, options); }, "drop `control_variate` on"));
  EXPECT_TRUE(test::throws_with([&] { run_job(model, options); }, "drop --control-variate on"));
  EXPECT_TRUE(test::throws_with([] { cookies_model({1}); }, "needs `cells` from 2"));
}

TEST(Messages, ThePlansLinesNameMembers) {
  Model model = formula_model({"x"}, 1);
  model.notes = {"lower --dim, or the solver's --steps"};
  Options options;
  options.points = 64;
  std::vector<std::string> told;
  options.on_message = [&](const std::string& line) { told.push_back(line); };
  EXPECT_EQ(integrate(model, options).plan_summary, told);
  EXPECT_EQ(std::ranges::count(told, "lower `dim`, or the solver's --steps"), 1);
}

TEST(Messages, WhatAModelThrowsIsLeftAlone) {
  const auto failing = [](std::span<const double>) -> double {
    throw std::runtime_error("bad --dim");
  };
  EXPECT_TRUE(test::throws_with<ModelError>([&] { integrate(failing); }, ": bad --dim"));
}

TEST(Messages, EachOptionBecomesANameInThePublicHeaders) {
  std::string headers;
  for (const char* name : {"estimation/job", "driver/options", "pde/diffusion",
                           "pde/mesh_diffusion", "external/external"})
    headers += read_text_file(concat(MOBIQ_SOURCE_DIR, "/include/mobiq/", name, ".hpp"), "header");
  headers = std::regex_replace(headers, std::regex("//.*"), "");
  std::vector<OptionGroup> groups = job_options();
  groups.push_back(machine_options());
  groups.insert(groups.end(), catalogue::model_options().begin(), catalogue::model_options().end());
  for (const OptionGroup& group : groups) {
    for (const Option& option : group.options) {
      // In C++ these are calls of functions.
      if (option.name == "expr" || option.name == "model" || option.name == "weight-expr") continue;
      // Only the program has these.
      if (option.name == "dry-run" || option.name == "field-at") continue;
      const std::string quoted = with_member_names("--" + option.name);
      const std::string member = quoted.substr(1, quoted.find_first_of("` ", 1) - 1);
      EXPECT_TRUE(std::regex_search(headers, std::regex(concat("[ \"]", member, "[ ;{\"]"))))
          << member;
    }
  }
}

}  // namespace
}  // namespace mobiq
