// The few things that the project does with HDF5, and all of its HDF5 calls. Items are named by
// paths such as "history/points"; a name that starts with '@' is an attribute of the root.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace mobiq {

/// The contents of a numeric dataset or attribute.
template <class Number>
struct Array {
  /// Empty for a scalar.
  std::vector<std::uint64_t> shape;
  /// The last index varies fastest.
  std::vector<Number> values;
};

/// Builds a file in memory, so that HDF5, which does not recover from a failed write, never meets
/// the disk. Metadata and arrays carry HDF5's own checksums.
class Hdf5Writer {
 public:
  Hdf5Writer();
  ~Hdf5Writer();

  void put(const std::string& name, const std::string& text);
  void put(const std::string& name, const Array<double>& array);
  void put(const std::string& name, const Array<std::uint64_t>& array);
  /// A checksum of the items put so far, which does not depend on their order.
  std::uint64_t checksum() const;
  /// The bytes of the file. Nothing can be put afterwards.
  std::string finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Reads the items of a file by name. If the file or an item cannot be read, it throws an
/// InputError whose message is meant to follow the file's name, such as "is damaged".
class Hdf5Reader {
 public:
  explicit Hdf5Reader(const std::string& path);
  ~Hdf5Reader();

  bool has(const std::string& name) const;
  /// The shape of a dataset, without reading it; empty if it has none.
  std::vector<std::uint64_t> shape(const std::string& name) const;
  std::string text(const std::string& name);
  Array<double> doubles(const std::string& name);
  Array<std::uint64_t> words(const std::string& name);
  /// The same checksum as the writer's, of the items read so far. Read each item only once.
  std::uint64_t checksum() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

std::string hdf5_version();

}  // namespace mobiq
