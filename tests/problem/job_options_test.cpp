#include "problem/job_options.hpp"
#include <set>
#include "support/checks.hpp"

namespace mobiq {
namespace {

Settings stored_form(const Settings& given) {
  const Job job = read_job_options(given);
  return stored_job_options(job, make_problem(job, 0, {"f"}));
}

struct OptionSample {
  std::string key;
  std::vector<std::string> values;
  bool (*is_read)(const Job&);
  /// The option is valid only with these.
  Settings context{{"dim", {"2"}}};
};

std::vector<OptionSample> option_samples() {
  using J = const Job&;
  using Numbers = std::vector<double>;
  return {
      {"variance", {"true"}, [](J j) { return j.variance; }},
      {"sensitivity", {"true"}, [](J j) { return j.sensitivity; }},
      {"group",
       {"g = x[1:2]"},
       [](J j) { return j.groups.size() == 1; },
       {{"dim", {"3"}}, {"sensitivity", {"true"}}}},
      {"quantile",
       {"0.5", "0.99"},
       [](J j) {
         return j.quantiles == Numbers{0.5, 0.99};
       }},
      {"probability", {"f < 0", "f > 2"}, [](J j) { return j.probabilities.size() == 2; }},
      {"log-likelihood", {"f"}, [](J j) { return j.log_likelihood == "f"; }},
      {"observe", {"f = 1 +- 2"}, [](J j) { return j.observations.size() == 1; }},
      {"variable",
       {"a ~ normal(0,1)", "b ~ gamma(shape=2,rate=3)"},
       [](J j) { return j.variables.size() == 2; }},
      {"correlation-data", {"1", "0.5", "0.5", "1"}, [](J j) { return j.correlation.size() == 4; }},
      {"dim", {"7"}, [](J j) { return j.dim == 7; }},
      {"weight",
       {Weight::student(5).description(), Weight::uniform(0, 2).description()},
       [](J j) { return j.weights.size() == 2; }},
      {"covariance-data",
       {"2", "0.5", "0.5", "1"},
       [](J j) {
         return j.covariance == Numbers{2, 0.5, 0.5, 1};
       }},
      {"mean",
       {"1", "-2"},
       [](J j) {
         return j.mean == Numbers{1, -2};
       },
       {{"covariance-data", {"1", "0", "0", "1"}}}},
      {"budget", {"500"}, [](J j) { return j.budget == 500; }},
      {"smooth", {"true"}, [](J j) { return j.smooth; }, {{"budget", {"500"}}}},
      {"keep-samples", {"true"}, [](J j) { return j.keep_samples; }},
      {"points", {"1000"}, [](J j) { return j.points == 1000; }},
      {"exact-points", {"true"}, [](J j) { return j.exact_points; }, {{"points", {"1000"}}}},
      {"replicates", {"5"}, [](J j) { return j.replicates == 5; }},
      {"rel-tol", {"0.001"}, [](J j) { return j.rel_tol == 0.001; }},
      {"abs-tol", {"0.25"}, [](J j) { return j.abs_tol == 0.25; }},
      {"confidence", {"0.99"}, [](J j) { return j.confidence == 0.99; }},
      {"seed", {"18446744073709551615"}, [](J j) { return j.seed == UINT64_MAX; }},
      {"rule", {"net"}, [](J j) { return j.rule == RuleFamily::net; }},
      {"order", {"3"}, [](J j) { return j.order == 3; }},
      {"scramble", {"true"}, [](J j) { return j.scramble; }},
      {"transform", {"inverse-cdf"}, [](J j) { return j.transform == Transform::inverse_cdf; }},
      {"mobius-dims", {"0"}, [](J j) { return j.mobius_dims == 0U; }},
      {"scale",
       {"2", "3"},
       [](J j) {
         return j.scale == Numbers{2, 3};
       }},
      {"centre", {"0.1"}, [](J j) { return j.centre == Numbers{0.1}; }},
      {"plain", {"true"}, [](J j) { return j.plain; }},
      {"randomised", {"true"}, [](J j) { return j.randomised; }, {}},
      {"min-weight", {"1e-50"}, [](J j) { return j.min_weight == 1e-50; }},
      {"pilot", {"off"}, [](J j) { return j.pilot == Use::off; }},
      {"rotation", {"on"}, [](J j) { return j.rotation == Use::on; }},
      {"control-variate", {"off"}, [](J j) { return j.control_variate == Use::off; }},
      {"extrapolate", {"true"}, [](J j) { return j.extrapolate; }},
      {"multilevel", {"true"}, [](J j) { return j.multilevel; }}};
}

TEST(JobOptions, EachIsReadIntoItsMemberAndRoundTrips) {
  for (const OptionSample& sample : option_samples()) {
    SCOPED_TRACE(sample.key);
    Settings given = sample.context;
    EXPECT_FALSE(sample.is_read(read_job_options(given)));
    given[sample.key] = sample.values;
    EXPECT_TRUE(sample.is_read(read_job_options(given)));
    Settings stored = stored_form(given);
    EXPECT_EQ(stored[sample.key], sample.values);
    stored.erase(default_points_key);
    EXPECT_EQ(stored_form(stored), stored);
  }
}

TEST(JobOptions, EachHasASample) {
  std::set<std::string> bound, sampled;
  for (const OptionGroup& group : job_options()) {
    for (const Option& option : group.options) {
      if (option.binding.read) {
        EXPECT_TRUE(bound.insert(option.name).second) << option.name;
      }
    }
  }
  for (const OptionSample& sample : option_samples())
    sampled.insert(sample.key.substr(0, sample.key.find("-data")));
  EXPECT_EQ(sampled, bound);
}

// A further key here would keep released checkpoints from resuming.
TEST(JobOptions, TheDefaultsAreStoredAsTheyWereReleased) {
  const Settings released{{"confidence", {"0.95"}},
                          {"control-variate", {"auto"}},
                          {"dim", {"1"}},
                          {"min-weight", {"1e-200"}},
                          {"pilot", {"auto"}},
                          {"points", {"65536"}},
                          {"points-are-default", {"true"}},
                          {"replicates", {"16"}},
                          {"rotation", {"auto"}},
                          {"rule", {"auto"}},
                          {"seed", {"0"}},
                          {"transform", {"auto"}},
                          {"weight", {Weight::normal().description()}}};
  EXPECT_EQ(stored_form({}), released);
}

TEST(JobOptions, SpellingsOfOneJobAreStoredAlike) {
  EXPECT_EQ(
      stored_form({{"dim", {"2"}}, {"points", {"2^10"}}, {"scale", {"2.0, 2"}}, {"plain", {"no"}}}),
      stored_form({{"weight", {"normal normal(0,1)"}}, {"points", {"1024"}}, {"scale", {"2"}}}));
}

TEST(JobOptions, ABadValueNamesItsOption) {
  for (const OptionSample& sample : option_samples()) {
    // These are texts, which are read with the model's outputs and the variables.
    if (std::set<std::string>{"weight", "group", "probability", "log-likelihood", "observe"}
            .contains(sample.key))
      continue;
    EXPECT_TRUE(test::throws_with(
        [&] {
          read_job_options({{sample.key, {"?"}}});
        },
        "--" + sample.key + " "));
  }
}

}  // namespace
}  // namespace mobiq
