#include "store/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/require.hpp"
#include "statistics/fields.hpp"

namespace mobiq {

using Json = nlohmann::json;

namespace {

constexpr std::array<std::string_view, 6> status_names{
    "done", "tolerance-not-met", "unreliable", "interrupted", "running", "failed"};

double number_or_nan(const Json& json) {
  return json.is_null() ? std::nan("") : json.get<double>();
}

std::vector<double> numbers_or_nans(const Json& json) {
  std::vector<double> numbers;
  for (const Json& value : json) numbers.push_back(number_or_nan(value));
  return numbers;
}

std::string dumped(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

template <class Value>
Value parsed(const std::string& text) {
  try {
    return Json::parse(text).get<Value>();
  } catch (const Json::exception& error) {
    throw InputError(error.what());
  }
}

}  // namespace

template <class Member>
static bool is_set(const Member& member) {
  static const Member unset{};
  return member != unset;
}

// Defines the JSON form of a struct from two lists of members in brackets. Those of the second list
// are left out while they are empty or 0, so that adding one changes no stream's digest.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define MOBIQ_EACH(action, ...) NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(action, __VA_ARGS__))
#define MOBIQ_UNPACK(...) __VA_ARGS__
#define MOBIQ_WRITE(member) json[#member] = value.member;
#define MOBIQ_WRITE_IF_SET(member) \
  if (is_set(value.member)) MOBIQ_WRITE(member)
#define MOBIQ_READ(member) json.at(#member).get_to(value.member);
#define MOBIQ_READ_IF_SET(member) \
  if (json.contains(#member)) MOBIQ_READ(member)
#define MOBIQ_JSON_MEMBERS(Type, always, if_set)        \
  void to_json(Json& json, const Type& value) {         \
    MOBIQ_EACH(MOBIQ_WRITE, MOBIQ_UNPACK always)        \
    MOBIQ_EACH(MOBIQ_WRITE_IF_SET, MOBIQ_UNPACK if_set) \
  }                                                     \
  void from_json(const Json& json, Type& value) {       \
    MOBIQ_EACH(MOBIQ_READ, MOBIQ_UNPACK always)         \
    MOBIQ_EACH(MOBIQ_READ_IF_SET, MOBIQ_UNPACK if_set)  \
  }
// NOLINTEND(bugprone-macro-parentheses)

std::string_view status_name(Status status) {
  return status_names.at(static_cast<std::size_t>(status));
}

NLOHMANN_JSON_SERIALIZE_ENUM(MapKind, {{MapKind::mobius, "mobius"},
                                       {MapKind::inverse_cdf, "inverse-cdf"},
                                       {MapKind::log_mobius, "log-mobius"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Lattice, points, generator)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(DigitalNet, matrices, interlacing)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Sobol, order)
MOBIQ_JSON_MEMBERS(CoordinateMap, (variable, kind, centre, scale, tent), (limits))
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ControlVariate::Factor, variable, degree)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ControlVariate, terms, coefficients)

void to_json(Json& json, const Rule& rule) {
  constexpr std::array names{"lattice", "net", "sobol"};
  std::visit([&](const auto& held) { json = held; }, rule);
  json["kind"] = names.at(rule.index());
}

void from_json(const Json& json, Rule& rule) {
  const std::string kind = json.at("kind");
  rule = kind == "lattice" ? Rule(json.get<Lattice>())
         : kind == "net"   ? Rule(json.get<DigitalNet>())
                           : Rule(json.get<Sobol>());
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LargeTerms, size, part)
MOBIQ_JSON_MEMBERS(Plan,
                   (rule, shift, scramble, maps, reflections, control_variate, normalise,
                    min_weight, first_points, searched_dim, unseen),
                   (large_terms, jumps, transect_points, pole_orders, end_errors))
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Usage, ranks, threads, seconds, busy_seconds, messages, bytes,
                                   checkpoints, checkpoint_seconds)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Perturbation, kind, groups)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(NormalComponent, mean, scale, directions, scales, lead, share)
MOBIQ_JSON_MEMBERS(SamplingScheme,
                   (plan, branch, probe, watched, keep_values, also_uncontrolled, level,
                    with_fields, trapezoidal),
                   (listed_nodes, values_only, in_batches, mixture, redrawn, nested))
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Segment, stream, replicate, begin, end)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(TaskSet::Task, scheme, segment)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(TaskSet, label, schemes, tasks)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RunOrigin, has_ordinary_run, sums_variances)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(AnalysisStage, calls, served)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(AnalysisRecord, origin, stages, followed_budget,
                                   followed_rel_tol, followed_abs_tol, followed_summary)

void to_json(Json& json, const OutputEstimate& output) {
  json = {{"name", output.name},
          {"estimate", output.estimate},
          {"std_error", output.std_error ? Json(*output.std_error) : Json()},
          {"interval", output.interval ? Json(*output.interval) : Json()},
          {"replicates", output.replicates}};
  if (output.discretisation_error) json["discretisation_error"] = *output.discretisation_error;
  if (!output.method.empty()) json["method"] = output.method;
  if (output.grid_error) json["grid_error"] = *output.grid_error;
}

void from_json(const Json& json, OutputEstimate& output) {
  output.name = json.at("name");
  output.estimate = number_or_nan(json.at("estimate"));
  if (const Json& interval = json.at("interval"); !interval.is_null()) {
    output.std_error = number_or_nan(json.at("std_error"));
    output.interval = {number_or_nan(interval.at(0)), number_or_nan(interval.at(1))};
  }
  output.replicates = numbers_or_nans(json.at("replicates"));
  if (json.contains("discretisation_error"))
    output.discretisation_error = number_or_nan(json.at("discretisation_error"));
  output.method = json.value("method", "");
  if (json.contains("grid_error")) output.grid_error = number_or_nan(json.at("grid_error"));
}

void to_json(Json& json, const LevelEstimate& level) {
  json = {{"name", level.name},
          {"points", level.points},
          {"seconds", level.seconds},
          {"estimates", level.estimates},
          {"std_errors", level.std_errors}};
}

void from_json(const Json& json, LevelEstimate& level) {
  level = {json.at("name"), json.at("points"), json.at("seconds"),
           numbers_or_nans(json.at("estimates")), numbers_or_nans(json.at("std_errors"))};
}

void from_json(const Json& json, FieldEstimate& field) {
  json.at("name").get_to(field.name);
  json.at("shape").get_to(field.shape);
  field.mesh.dim = json.value("mesh_dim", std::size_t{0});
  if (json.contains("points")) json.at("points").get_to(field.mesh.points);
  if (json.contains("cells")) json.at("cells").get_to(field.mesh.cells);
  for (const auto& [name, values] : field_arrays) {
    if (json.contains(name)) field.*values = numbers_or_nans(json.at(name));
  }
}

void to_json(Json& json, const Snapshot& snapshot) {
  json = {{"points", snapshot.points},           {"evaluations", snapshot.evaluations},
          {"model_calls", snapshot.model_calls}, {"seconds", snapshot.seconds},
          {"weight_sum", snapshot.weight_sum},   {"outputs", snapshot.outputs}};
}

void from_json(const Json& json, Snapshot& snapshot) {
  snapshot = {json.at("points"),
              json.at("evaluations"),
              json.at("model_calls"),
              json.at("seconds"),
              number_or_nan(json.at("weight_sum")),
              json.at("outputs")};
}

void from_json(const Json& json, Result& result) {
  from_json(json, static_cast<Snapshot&>(result));
  const auto* name =
      std::find(status_names.begin(), status_names.end(), json.at("status").get<std::string>());
  require(name != status_names.end(), "its status is not known");
  result.status = static_cast<Status>(name - status_names.begin());
  json.at("confidence").get_to(result.confidence);
  json.at("pilot_evaluations").get_to(result.pilot_evaluations);
  json.at("warnings").get_to(result.warnings);
  json.at("plan_summary").get_to(result.plan_summary);
  json.at("usage").get_to(result.usage);
  if (json.contains("levels")) json.at("levels").get_to(result.levels);
  if (json.contains("fields")) json.at("fields").get_to(result.fields);
  if (json.contains("history")) json.at("history").get_to(result.history);
  if (json.contains("plan")) result.plan = json.at("plan").get<Plan>();
}

std::string json_text(const Result& result, ResultDetail detail) {
  Json json = static_cast<const Snapshot&>(result);
  json["status"] = status_name(result.status);
  json["confidence"] = result.confidence;
  json["pilot_evaluations"] = result.pilot_evaluations;
  json["warnings"] = result.warnings;
  json["plan_summary"] = result.plan_summary;
  json["usage"] = result.usage;
  if (!result.levels.empty()) json["levels"] = result.levels;
  for (const FieldEstimate& field : result.fields) {
    Json& entry = json["fields"].emplace_back(Json{{"name", field.name}, {"shape", field.shape}});
    if (field.mesh.dim > 0) entry["mesh_dim"] = field.mesh.dim;
    if (field.mesh.dim > 0 && detail == ResultDetail::whole) {
      entry["points"] = field.mesh.points;
      entry["cells"] = field.mesh.cells;
    }
    for (const auto& [name, values] : field_arrays) {
      if (detail == ResultDetail::whole) entry[name] = field.*values;
    }
  }
  if (detail != ResultDetail::latest) json["history"] = result.history;
  if (detail == ResultDetail::whole && result.plan) json["plan"] = *result.plan;
  return dumped(json);
}

std::string json_text(const Rule& rule) { return dumped(rule); }
std::string json_text(const Plan& plan) { return dumped(plan); }
std::string json_text(const SamplingScheme& scheme) { return dumped(scheme); }
std::string json_text(const TaskSet& task_set) { return dumped(task_set); }

std::string json_text(const std::optional<AnalysisRecord>& analysis) {
  return dumped(analysis ? Json(*analysis) : Json());
}

std::string json_text(const Settings& settings) {
  Json json = Json::object();
  for (const auto& [name, values] : settings)
    json[name] = values.size() == 1 ? Json(values[0]) : Json(values);
  return dumped(json);
}

Result result_from_json(const std::string& text) { return parsed<Result>(text); }
Rule rule_from_json(const std::string& text) { return parsed<Rule>(text); }
Plan plan_from_json(const std::string& text) { return parsed<Plan>(text); }
TaskSet task_set_from_json(const std::string& text) { return parsed<TaskSet>(text); }

std::optional<AnalysisRecord> analysis_from_json(const std::string& text) {
  if (parsed<Json>(text).is_null()) return std::nullopt;
  return parsed<AnalysisRecord>(text);
}

Settings settings_from_json(const std::string& text) {
  Settings settings;
  for (const auto& [name, json] : parsed<std::map<std::string, Json>>(text)) {
    settings[name] =
        parsed<std::vector<std::string>>(dumped(json.is_array() ? json : Json::array({json})));
  }
  return settings;
}

}  // namespace mobiq
