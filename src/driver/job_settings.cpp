#include "driver/job_settings.hpp"

#include <algorithm>
#include <set>

#include "core/input/settings_reader.hpp"
#include "core/require.hpp"
#include "store/json.hpp"

namespace mobiq {
namespace {

// In the order of the enumerations.
const std::vector<std::string> transforms{"auto", "mobius", "inverse-cdf"};
const std::vector<std::string> families{"auto", "lattice", "net"};
const std::vector<std::string> uses{"auto", "on", "off"};

/// One value if all are the same.
template <class Value, class ToText>
std::vector<std::string> list_texts(const std::vector<Value>& values, const ToText& to_text) {
  std::vector<std::string> texts(values.size());
  std::transform(values.begin(), values.end(), texts.begin(), to_text);
  if (std::adjacent_find(texts.begin(), texts.end(), std::not_equal_to()) == texts.end()) {
    texts.resize(std::min<std::size_t>(texts.size(), 1));
  }
  return texts;
}

/// Whether a multilevel run is only being allowed finer levels, on top of those that it has.
bool adds_levels(const Settings& stored, const Settings& wanted, const std::string& name) {
  const SettingsReader before(stored), now(wanted);
  if (!before.has("multilevel") || !before.has(name) || !now.has(name)) return false;
  if (name == "mesh") return now.count(name) > before.count(name);
  const auto old_levels = before.list(name), new_levels = now.list(name);
  return name == "levels" && new_levels.size() > old_levels.size() &&
         std::equal(old_levels.begin(), old_levels.end(), new_levels.begin());
}

Settings settings_of_job(const Job& job, const Problem& problem) {
  Settings settings;
  const auto set = [&](const char* name, bool is_set, const auto& value) {
    if (is_set) settings[name] = {concat(value)};
  };
  const auto name_of = [](const auto& names, auto value) {
    return names[static_cast<std::size_t>(value)];
  };
  set("dim", true, problem.dim);
  if (problem.covariance.empty()) {
    settings["weight"] =
        list_texts(problem.weights, [](const Weight& w) { return w.description(); });
  } else {
    settings["mean"] = list_texts(problem.mean, exact_text);
    for (const double entry : problem.covariance)
      settings["covariance-data"].push_back(exact_text(entry));
  }
  set("points", true, job.points > 0 ? job.points : problem.points);
  set("points-are-default", job.points == 0, "true");
  set("exact-points", problem.exact_points, "true");
  set("replicates", true, problem.replicates);
  set("seed", true, job.seed);
  set("rel-tol", job.rel_tol > 0, exact_text(job.rel_tol));
  set("abs-tol", job.abs_tol > 0, exact_text(job.abs_tol));
  set("confidence", true, exact_text(job.confidence));
  set("multilevel", job.multilevel, "true");
  set("variance", job.variance, "true");
  if (job.given_rule) set("rule-data", true, json_text(*job.given_rule));
  set("rule", !job.given_rule, name_of(families, job.rule));
  set("order", job.order > 0, job.order);
  set("scramble", job.scramble, "true");
  set("transform", true, name_of(transforms, problem.transform));
  set("mobius-dims", job.mobius_dims.has_value(), job.mobius_dims.value_or(0));
  if (!job.scale.empty()) settings["scale"] = list_texts(job.scale, exact_text);
  if (!job.centre.empty()) settings["centre"] = list_texts(job.centre, exact_text);
  set("plain", job.plain, "true");
  set("randomised", job.randomised, "true");
  set("min-weight", true, exact_text(job.min_weight));
  set("pilot", true, name_of(uses, job.pilot));
  set("rotation", true, name_of(uses, job.rotation));
  set("control-variate", true, name_of(uses, job.control_variate));
  if (job.plan) set("plan-data", true, json_text(*job.plan));
  return settings;
}

/// Version 1 of the file mixes the identity into the options, and drops an entry that has the name
/// of an option. Such an entry cannot be compared, so only the probes can tell that it has changed.
StoredJob unmixed(const Settings& mixed, const StoredJob& wanted) {
  StoredJob job{mixed, {}};
  for (const auto& [name, values] : wanted.identity) {
    if (wanted.options.contains(name)) {
      job.identity[name] = values;
    } else {
      job.identity.insert(job.options.extract(name));
    }
  }
  return job;
}

void check_same_nodes(const Settings& stored, const Settings& wanted, const std::string& path) {
  if (!stored.contains("exact-points") && !wanted.contains("exact-points")) return;
  require(stored.at("points") == wanted.at("points"), "cannot take ", in_quotes(path), " from ",
          stored.at("points").at(0), " to ", wanted.at("points").at(0),
          " points: only lattices of 2^m points share their nodes. Add --replicates, or start a "
          "new run");
}

std::set<std::string> names_in(const Settings& first, const Settings& second) {
  std::set<std::string> names;
  for (const Settings* settings : {&first, &second}) {
    for (const auto& entry : *settings) names.insert(entry.first);
  }
  return names;
}

std::string change(const std::vector<std::string>& before, const std::vector<std::string>& now) {
  const auto shown = [](const auto& values) {
    return values.empty() ? "not set" : in_quotes(joined(values, ", "));
  };
  return concat(" was ", shown(before), " and is now ", shown(now));
}

constexpr std::array model_places{"exec", "plugin", "plugin-data", "model-folder"};

/// Those that a resumed run may not change.
std::vector<std::string> changed_options(const Settings& stored, const Settings& wanted) {
  std::set<std::string> names = names_in(stored, wanted);
  for (const char* budget : {"points", "points-are-default", "replicates", "rel-tol", "abs-tol",
                             "confidence", "checkpoint-every", "modes"}) {
    names.erase(budget);
  }
  for (const char* link : {"umbridge", "model-timeout", "retries", "same-model"}) names.erase(link);
  for (const char* place : model_places) {
    if (wanted.contains("same-model")) names.erase(place);
  }
  std::vector<std::string> differences;
  for (const std::string& name : names) {
    const auto before = SettingsReader(stored).texts(name),
               now = SettingsReader(wanted).texts(name);
    if (before == now || adds_levels(stored, wanted, name)) continue;
    differences.push_back(
        name.ends_with("-data")
            ? concat("the contents of the --", name.substr(0, name.size() - 5), " file differ")
            : concat("--", name, change(before, now)));
  }
  return differences;
}

}  // namespace

StoredJob stored_job(const Job& job, const Model& model, const Problem& problem) {
  StoredJob stored{settings_of_job(job, problem), {}};
  for (const auto& entry : model.identity) {
    const auto option = model.options.find(entry.first);
    const bool is_option = option != model.options.end() && option->second == entry.second;
    (is_option ? stored.options : stored.identity).insert(entry);
  }
  stored.options["outputs"] = model.outputs;
  return stored;
}

ModelOrigin origin_of_model(const RunRecord& record) {
  const Settings& options = record.job;
  // Whoever adds to the identity of a built-in model has made it their own.
  const bool is_adapted = record.identity && !record.identity->empty();
  if (!is_adapted && (options.contains("expr") || options.contains("model")))
    return ModelOrigin::built_in;
  if (options.contains("same-model")) return ModelOrigin::vouched_for;
  const bool is_external =
      options.contains("exec") || options.contains("plugin") || options.contains("umbridge");
  return is_external ? ModelOrigin::external : ModelOrigin::callable;
}

Job job_from_settings(const Settings& settings) {
  const SettingsReader read(settings);
  Job job;
  job.dim = read.count("dim", 1, max_dim).value_or(0);
  std::map<std::string, Weight> parsed;
  for (const auto& text : read.list("weight")) {
    if (!parsed.contains(text)) parsed.emplace(text, Weight::parse(text));
    job.weights.push_back(parsed.at(text));
  }
  job.mean = read.numbers("mean");
  job.covariance = read.numbers("covariance-data");
  job.points = read.count("points", 1, max_points).value_or(0);
  job.exact_points = read.flag("exact-points");
  job.replicates = static_cast<unsigned>(read.count("replicates", 1, max_replicates).value_or(0));
  job.seed = read.count("seed", 0).value_or(job.seed);
  job.rel_tol = read.number("rel-tol").value_or(0);
  job.abs_tol = read.number("abs-tol").value_or(0);
  job.confidence = read.number("confidence").value_or(job.confidence);
  job.multilevel = read.flag("multilevel");
  job.variance = read.flag("variance");
  job.rule = static_cast<RuleFamily>(read.choice("rule", families));
  if (const auto rule = read.text("rule-data")) job.given_rule = rule_from_json(*rule);
  job.order = static_cast<unsigned>(read.count("order", 1, 4).value_or(0));
  job.scramble = read.flag("scramble");
  job.transform = static_cast<Transform>(read.choice("transform", transforms));
  job.mobius_dims = read.count("mobius-dims", 0);
  job.scale = read.numbers("scale");
  job.centre = read.numbers("centre");
  job.plain = read.flag("plain");
  job.randomised = read.flag("randomised");
  job.min_weight = read.number("min-weight").value_or(job.min_weight);
  job.pilot = static_cast<Use>(read.choice("pilot", uses));
  job.rotation = static_cast<Use>(read.choice("rotation", uses));
  job.control_variate = static_cast<Use>(read.choice("control-variate", uses));
  if (const auto plan = read.text("plan-data")) job.plan = plan_from_json(*plan);
  return job;
}

void check_same_problem(const RunRecord& stored, const StoredJob& wanted, const std::string& path) {
  const StoredJob before =
      stored.identity ? StoredJob{stored.job, *stored.identity} : unmixed(stored.job, wanted);
  check_same_nodes(before.options, wanted.options, path);
  std::vector<std::string> differences = changed_options(before.options, wanted.options);
  for (const std::string& name : names_in(before.identity, wanted.identity)) {
    const auto was = SettingsReader(before.identity).texts(name),
               is = SettingsReader(wanted.identity).texts(name);
    if (was != is)
      differences.push_back(concat(in_quotes(name), " in the model's identity", change(was, is)));
  }
  const bool model_moved = std::ranges::any_of(model_places, [&](const char* place) {
    return SettingsReader(before.options).texts(place) !=
           SettingsReader(wanted.options).texts(place);
  });
  require(differences.empty(), in_quotes(path),
          " holds a different problem: ", joined(differences, "; "),
          ". Resume with the same settings, or start a new run with another --output",
          model_moved ? ". If the model still gives the same values, add --same-model" : "");
}

}  // namespace mobiq
