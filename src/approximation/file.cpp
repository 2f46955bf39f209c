#include "approximation/file.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "core/require.hpp"
#include "store/hdf5.hpp"
#include "store/json.hpp"

namespace mobiq {
namespace {

constexpr const char* approximation_format = "mobiq approximation";
constexpr std::uint64_t approximation_format_version = 1;

/// A few values that tell one weight from another of the same name.
std::vector<double> weight_probes(const CircleMap& map) {
  return map.roots(std::array{map.at_scales(-1.5), map.at_scales(0.25), map.at_scales(2)});
}

Array<double> as_list(const std::vector<double>& values) { return {{values.size()}, values}; }

Array<double> coefficient_array(const std::vector<Coefficients>& parts) {
  Array<double> array{{parts.size(), parts[0].size(), 2}, {}};
  array.values.reserve(parts.size() * parts[0].size() * 2);
  for (const Coefficients& part : parts) {
    for (const auto& c : part) array.values.insert(array.values.end(), {c.real(), c.imag()});
  }
  return array;
}

std::vector<Coefficients> parts_in(const Array<double>& array, std::uint64_t points) {
  const std::uint64_t count = array.shape.at(0), length = points / 2 + 1;
  require((count == 1 || count == 2) && array.shape == std::vector<std::uint64_t>{count, length, 2},
          "is damaged: its coefficients do not fit its points");
  std::vector<Coefficients> parts(count, Coefficients(length));
  for (std::size_t i = 0; i < count * length; ++i)
    parts[i / length][i % length] = {array.values[2 * i], array.values[2 * i + 1]};
  return parts;
}

void check_approximation_format(Hdf5Reader& file) {
  require(file.has("@format") && file.text("@format") == approximation_format,
          "is not the file of a mobiq approximation; make one with 'mobiq approx --output'");
  const std::uint64_t version = file.words("@format_version").values.at(0);
  require(version <= approximation_format_version, "has format version ", version,
          ", newer than this mobiq's ", approximation_format_version, "; use a newer mobiq");
}

Interpolant decode_interpolant(const std::string& path, const std::optional<Weight>& weight) {
  const bool readable = access(path.c_str(), R_OK) == 0;
  require(readable, "cannot be read: ", std::strerror(errno));
  require(std::filesystem::is_regular_file(path), "is not a regular file");
  Hdf5Reader file(path);
  check_approximation_format(file);
  const auto number = [&](const char* name) { return file.doubles(name).values.at(0); };
  ApproximationOptions options;
  options.points = file.words("points").values.at(0);
  options.exponent = number("exponent");
  options.scale = number("scale");
  options.centre = number("centre");
  const std::string function = file.text("function"), description = file.text("weight"),
                    warnings = file.text("warnings");
  const std::vector<double> probes = file.doubles("weight_probes").values,
                            range = file.doubles("range").values;
  Accuracy accuracy{file.doubles("arc_errors").values, number("typical_size"), {}, {}};
  const Array<double> coefficients = file.doubles("coefficients");
  const std::uint64_t checksum = file.checksum();
  require(file.words("@checksum").values.at(0) == checksum,
          "is damaged or was edited: its checksum is wrong");
  require(!accuracy.arc_errors.empty(), "is damaged: it has no errors");
  if (!range.empty()) accuracy.range = {range.at(0), range.at(1)};
  if (!warnings.empty()) accuracy.warnings = split_list(warnings, "\n");

  require(weight || !description.starts_with("callable("), "has the weight ",
          in_quotes(description),
          ", a function in another program; load it from there, and give that weight");
  options.weight = weight ? *weight : Weight::parse(description);
  CircleMap map(options);
  const std::vector<double> found = weight_probes(map);
  require(std::equal(probes.begin(), probes.end(), found.begin(), found.end(),
                     [](double a, double b) { return std::abs(a - b) <= 1e-10 * a; }) &&
              options.weight.description() == description,
          "was made with another weight, named ", in_quotes(description), "; give that one");
  return {std::move(map), parts_in(coefficients, options.points), std::move(accuracy),
          settings_from_json(function)};
}

}  // namespace

std::string encode_interpolant(const Interpolant& interpolant) {
  using Count = Array<std::uint64_t>;
  const auto& [map, parts, accuracy, function] = interpolant;
  const ApproximationOptions& options = map.options();
  Hdf5Writer file;
  const auto put_number = [&](const char* name, double value) {
    file.put(name, Array<double>{{}, {value}});
  };
  file.put("@format", approximation_format);
  file.put("@format_version", Count{{}, {approximation_format_version}});
  file.put("function", json_text(function));
  file.put("weight", options.weight.description());
  file.put("weight_probes", as_list(weight_probes(map)));
  file.put("points", Count{{}, {options.points}});
  put_number("exponent", options.exponent);
  put_number("scale", map.scale());
  put_number("centre", map.centre());
  file.put("coefficients", coefficient_array(parts));
  file.put("arc_errors", as_list(accuracy.arc_errors));
  put_number("typical_size", accuracy.typical_size);
  std::vector<double> range;
  if (accuracy.range) range.assign(accuracy.range->begin(), accuracy.range->end());
  file.put("range", as_list(range));
  file.put("warnings", joined(accuracy.warnings, "\n"));
  file.put("@checksum", Count{{}, {file.checksum()}});
  return file.finish();
}

Interpolant read_interpolant(const std::string& path, const std::optional<Weight>& weight) {
  try {
    return decode_interpolant(path, weight);
  } catch (const InputError& error) {
    throw InputError(concat(in_quotes(path), " ", error.what()));
  } catch (const std::out_of_range&) {
    throw InputError(concat(in_quotes(path), " is damaged: its arrays do not fit together"));
  }
}

}  // namespace mobiq
