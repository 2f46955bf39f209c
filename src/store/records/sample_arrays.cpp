#include "store/records/sample_arrays.hpp"

namespace mobiq {
namespace {

constexpr std::size_t key_width = 5;

}  // namespace

void put_samples(const SampleLog& log, Hdf5Writer& file) {
  const std::uint64_t count = log.rows.size();
  if (count == 0) return;
  Array<std::uint64_t> keys{{count, key_width}, {}};
  for (const auto& [key, row] : log.rows) {
    keys.values.insert(keys.values.end(), {static_cast<std::uint64_t>(key.role), key.level,
                                           key.stream, key.replicate, key.index});
  }
  Samples table = log.table(std::vector<std::string>(log.outputs));
  file.put("samples/keys", keys);
  file.put("samples/nodes", Array<double>{{count, log.dim}, std::move(table.nodes)});
  file.put("samples/weights", Array<double>{{count}, std::move(table.weights)});
  file.put("samples/outputs", Array<double>{{count, log.outputs}, std::move(table.values)});
}

SampleArrays read_sample_arrays(Hdf5Reader& file) {
  if (!file.has("samples")) return {};
  return {file.words("samples/keys"), file.doubles("samples/nodes"),
          file.doubles("samples/weights"), file.doubles("samples/outputs")};
}

SampleLog sample_log_of(const SampleArrays& arrays) {
  if (arrays.weights.values.empty()) return {};
  SampleLog log{arrays.nodes.shape.at(1), arrays.outputs.shape.at(1)};
  for (std::size_t i = 0; i < arrays.weights.values.size(); ++i) {
    const auto column = [&](std::size_t k) { return arrays.keys.values.at(key_width * i + k); };
    std::vector<double>& row =
        log.rows[{static_cast<SampleRole>(column(0)), column(1), column(2), column(3), column(4)}];
    row = {arrays.weights.values[i]};
    for (std::size_t j = 0; j < log.dim; ++j)
      row.push_back(arrays.nodes.values.at(i * log.dim + j));
    for (std::size_t k = 0; k < log.outputs; ++k)
      row.push_back(arrays.outputs.values.at(i * log.outputs + k));
  }
  return log;
}

}  // namespace mobiq
