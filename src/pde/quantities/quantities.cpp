#include "pde/quantities/quantities.hpp"

#include <algorithm>
#include <cmath>

#include "core/require.hpp"
#include "pde/limits.hpp"

namespace mobiq::pde {

QuantityCall split_call(std::string_view text) {
  text = trimmed(text);
  const auto open = text.find('(');
  if (open == std::string_view::npos) return {lower_case(text), {}};
  require(text.ends_with(')'),
          "it should end with ')'. Repeat --quantity for several; to compare, write probability(Q "
          "> T)");
  return {lower_case(trimmed(text.substr(0, open))),
          trimmed(text.substr(open + 1, text.size() - open - 2))};
}

Measurement read_box(std::size_t dim, const QuantityCall& call, bool is_in_unit_cube) {
  const auto read_coordinate = [&](std::string_view text) {
    const double value = parse_number(trimmed(text)).value_or(NAN);
    require(is_in_unit_cube ? value >= 0 && value <= 1 : !std::isnan(value),
            "a coordinate must be a number", is_in_unit_cube ? " from 0 to 1" : "", ", not ",
            in_quotes(trimmed(text)));
    return value + 0.0;
  };
  const bool is_point = call.name == "u";
  Measurement box{call.name};
  if (call.name == "integral") box.kind = Measurement::Kind::integral;
  if (!is_point && call.inside.empty()) return box;
  std::vector<std::string> ranges = split_list(call.inside, ",");
  require(ranges.size() == dim, "it needs ", is_point ? "a coordinate" : "a range low:high",
          " for each axis, ", dim, " in all, with commas between");
  for (std::size_t axis = 0; axis < dim; ++axis) {
    const std::string_view range = ranges[axis];
    const auto colon = is_point ? std::string_view::npos : range.find(':');
    const double low = box.low[axis] = read_coordinate(range.substr(0, colon));
    const double high = box.high[axis] =
        colon == std::string_view::npos ? low : read_coordinate(range.substr(colon + 1));
    require(low < high || (low == high && box.kind == Measurement::Kind::mean),
            "write each range as low:high, with low below high");
    ranges[axis] = low == high ? exact_text(low) : concat(exact_text(low), ":", exact_text(high));
  }
  box.name = concat(call.name, "(", joined(ranges, ","), ")");
  return box;
}

namespace {

Measurement read_measurement(std::size_t dim, std::string_view text) {
  const QuantityCall call = split_call(text);
  if (call.name == "u" || call.name == "mean" || call.name == "integral")
    return read_box(dim, call, true);
  if (call.name == "energy" && call.inside.empty()) return {"energy", Measurement::Kind::energy};
  require(call.name == "outflow",
          "use u(POINT), mean(BOX), integral(BOX), outflow(SIDE) or energy; variance(Q) or "
          "probability(Q > T) of one of those; or field");
  const std::vector<std::string> sides(side_names.begin(), side_names.begin() + 2 * dim);
  const auto side = std::ranges::find(sides, lower_case(call.inside));
  require(side != sides.end(), "name a side in the brackets: ", joined(sides, ", "));
  Measurement outflow{concat("outflow(", *side, ")"), Measurement::Kind::outflow};
  outflow.side = side - sides.begin();
  return outflow;
}

/// Returns the index of the entry with this name, which is appended if it is new.
template <class Named>
std::size_t add_once(std::vector<Named>& list, Named item) {
  const std::size_t place = std::ranges::find(list, item.name, &Named::name) - list.begin();
  if (place == list.size()) list.push_back(std::move(item));
  return place;
}

std::size_t add_output(const ReadMeasurement& read, std::string_view text, Request& request) {
  const QuantityCall call = split_call(text);
  if (call.name != "probability") {
    const Measurement measurement = read(text);
    return add_once(request.outputs,
                    {measurement.name, add_once(request.measurements, measurement)});
  }
  const auto sign = call.inside.find_first_of("<>");
  const auto threshold = sign == std::string_view::npos
                             ? std::nullopt
                             : parse_number(trimmed(call.inside.substr(sign + 1)));
  require(threshold.has_value(), "write probability(Q > T) or probability(Q < T), with a number T");
  const Measurement measurement = read(call.inside.substr(0, sign));
  return add_once(
      request.outputs,
      {concat("probability(", measurement.name, call.inside[sign], exact_text(*threshold), ")"),
       add_once(request.measurements, measurement),
       call.inside[sign] == '>' ? Observable::Test::above : Observable::Test::below, *threshold});
}

/// Adds one quantity to `request`, and returns its standard spelling.
std::string add_quantity(const ReadMeasurement& read, std::string_view text, Request& request) {
  const QuantityCall call = split_call(text);
  if (call.name == "field" && call.inside.empty()) return "field";
  if (call.name != "variance") return request.outputs[add_output(read, text, request)].name;
  const std::size_t output = add_output(read, call.inside, request);
  if (std::ranges::count(request.variances, output) == 0) request.variances.push_back(output);
  return concat("variance(", request.outputs[output].name, ")");
}

}  // namespace

bool Request::has_field() const { return std::ranges::count(texts, "field") > 0; }

Request read_request(const ReadMeasurement& read, const std::vector<std::string>& quantities,
                     const std::string& usual) {
  require(quantities.size() <= max_quantities, "give --quantity at most ", max_quantities,
          " times; for u on a grid, use --quantity field");
  Request request;
  for (const std::string& text : quantities) {
    try {
      request.texts.push_back(add_quantity(read, text, request));
    } catch (const InputError& error) {
      throw InputError(concat("--quantity ", in_quotes(text), ": ", error.what()));
    }
  }
  if (request.outputs.empty()) request.texts.push_back(add_quantity(read, usual, request));
  return request;
}

Request read_request(std::size_t dim, const Quantities& quantities, const std::string& usual) {
  Request request = read_request([&](std::string_view text) { return read_measurement(dim, text); },
                                 quantities.wanted, usual);
  const bool wants_field = request.has_field();
  require(wants_field || quantities.field_mesh == 0, "--field-mesh needs --quantity field");
  require(quantities.field_mesh <= max_field_cells[dim - 1], "--field-mesh must be from 1 to ",
          max_field_cells[dim - 1], " for this model");
  constexpr std::array<std::size_t, 3> usual_field_cells{64, 32, 16};
  if (wants_field)
    request.field_cells =
        quantities.field_mesh > 0 ? quantities.field_mesh : usual_field_cells[dim - 1];
  return request;
}

}  // namespace mobiq::pde
