#include "catalogue/catalogue.hpp"
#include "catalogue/built_in.hpp"
#include "mobiq/pde/diffusion.hpp"
#include "store/job_settings.hpp"
#include "support/checks.hpp"

namespace mobiq::catalogue {
namespace {

Model model_of(Settings settings, const Host& host = {}) {
  complete_model_settings(settings, host);
  return model_from_settings(settings, job_from_settings(settings), host);
}

TEST(Catalogue, EachBuiltInModelIsMadeAgainFromItsStoredOptions) {
#define MOBIQ_NAME(name) #name,
  for (const std::string name : {MOBIQ_BUILT_IN_MODELS(MOBIQ_NAME)}) {
    Settings settings{{"model", {name}}, {"dim", {"8"}}};
    if (name == "diffusion") {
      settings["mesh-file"] = {MOBIQ_SOURCE_DIR "/tests/catalogue/square.msh"};
      settings["boundary"] = {"all = 0"};
    }
    const Model model = model_of(settings);
    EXPECT_EQ(model.dim, 8U) << name;
    Settings stored = model.options;
    EXPECT_EQ(stored.at("model").at(0), name);
    stored["dim"] = {"8"};
    EXPECT_EQ(model_of(stored).identity, model.identity);
  }
#undef MOBIQ_NAME
}

TEST(Catalogue, OptionsGiveTheLibrarysModel) {
  Diffusion problem{.space_dim = 2, .random_field = SineSeries{3, 2.5}, .source = "x"};
  problem.sides[3].reset();
  const Model model = model_of({{"model", {"Diffusion2d"}},
                                {"dim", {"3"}},
                                {"decay", {"2.5"}},
                                {"source", {"x"}},
                                {"top", {"no-flow"}},
                                {"mesh", {"16"}},
                                {"multilevel", {"true"}}});
  EXPECT_EQ(model.identity, diffusion_model(problem, {16, 4}).identity);
  EXPECT_EQ(model.coarser_levels.size(), 2U);
}

TEST(Catalogue, FormulasImplyTheirDimension) {
  const Model model = model_of({{"expr", {"x[1]", "x[4]"}}});
  EXPECT_EQ(model.dim, 4U);
  EXPECT_EQ(model.outputs.size(), 2U);
}

TEST(Catalogue, AProgramIsAskedForItsOutputsOnce) {
  Settings settings{{"exec", {"while read x; do echo 1 2; done"}}, {"dim", {"1"}}};
  std::vector<bool> starts;
  complete_model_settings(settings, {.on_starting = [&](bool now) { starts.push_back(now); }});
  EXPECT_EQ(settings.at("outputs"), (std::vector<std::string>{"f1", "f2"}));
  EXPECT_EQ(starts, (std::vector{true, false}));
}

TEST(Catalogue, RefusesSettingsThatNameNoSingleModel) {
  const std::vector<std::pair<Settings, const char*>> cases{
      {{}, "say what to integrate"},
      {{{"expr", {"x"}}, {"model", {"keister"}}}, "not both"},
      {{{"model", {"heat"}}}, "use one of keister, diffusion1d"},
      {{{"model", {"keister"}}}, "needs --dim"},
      {{{"expr", {"x"}}, {"mesh", {"8"}}}, "--mesh belongs to the built-in PDEs"},
      {{{"model", {"cookies"}}, {"retries", {"1"}}}, "--retries belongs to --plugin"},
      {{{"model", {"cookies"}}, {"decay", {"1"}}}, "fixed problem"},
      {{{"exec", {"cat"}}, {"multilevel", {"true"}}, {"levels", {"10,20,30"}}}, "same factor"}};
  for (const auto& entry : cases)
    EXPECT_TRUE(test::throws_with([&] { model_of(entry.first); }, entry.second));
}

TEST(Catalogue, AReplacedChoiceTakesItsOptionsAlong) {
  const auto left_by = [](const Settings& over) {
    Settings under{{"model", {"diffusion2d"}}, {"mesh", {"8"}}, {"decay", {"3"}}, {"dim", {"4"}}};
    drop_replaced_model(under, over);
    std::string names;
    for (const auto& entry : under) names += entry.first + " ";
    return names;
  };
  EXPECT_EQ(left_by({{"exec", {"cat"}}}), "dim ");
  EXPECT_EQ(left_by({{"model", {"diffusion3d"}}}), "decay dim mesh ");
  EXPECT_EQ(left_by({{"random-field", {"matern"}}}), "dim mesh model ");
  EXPECT_EQ(left_by({{"random-field", {"sine"}}}), "decay dim mesh model ");
}

}  // namespace
}  // namespace mobiq::catalogue
