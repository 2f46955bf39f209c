#include "sums/sample_log.hpp"

namespace mobiq {

void SampleLog::add(SampleRole role, const Segment& segment, std::span<const double> numbers) {
  const std::size_t width = leading_numbers + dim + outputs;
  for (; numbers.size() >= width; numbers = numbers.subspan(width)) {
    const auto index = static_cast<std::uint64_t>(numbers[0]);
    const auto level = static_cast<std::uint64_t>(numbers[1]);
    std::vector<double>& row = rows[{role, level, segment.stream, segment.replicate, index}];
    row.assign(&numbers[2], numbers.data() + width);
    if (role == SampleRole::chosen) row[0] = 0;
  }
}

Samples SampleLog::table(const std::vector<std::string>& names) const {
  Samples samples;
  samples.dim = dim;
  for (std::size_t k = 0; k < outputs; ++k) samples.outputs.push_back(names.at(k));
  for (const auto& [key, row] : rows) {
    samples.roles.push_back(key.role);
    samples.levels.push_back(key.level);
    samples.weights.push_back(row[0]);
    const double* values = row.data() + 1 + dim;
    samples.nodes.insert(samples.nodes.end(), row.data() + 1, values);
    samples.values.insert(samples.values.end(), values, values + outputs);
  }
  return samples;
}

}  // namespace mobiq
