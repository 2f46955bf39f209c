#include "store/hdf5.hpp"

#include <hdf5.h>

#include <algorithm>
#include <cstring>
#include <mutex>

#include "core/digest.hpp"
#include "core/random.hpp"
#include "core/require.hpp"

namespace mobiq {
namespace {

constexpr std::uint64_t max_item_bytes = std::uint64_t{1} << 32;

/// Owns an identifier, which may be the negative one of a failed call.
class Id {
 public:
  explicit Id(hid_t id) : id_(id) {}
  Id(const Id&) = delete;
  Id& operator=(const Id&) = delete;
  ~Id() { reset(H5I_INVALID_HID); }

  void reset(hid_t id) {
    if (id_ >= 0) H5Idec_ref(id_);
    id_ = id;
  }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

/// Keeps other threads out of HDF5, and HDF5's own messages off the terminal.
class Session {
 public:
  Session() : lock_(mutex()) {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  ~Session() { H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_); }

 private:
  static std::recursive_mutex& mutex() {
    static std::recursive_mutex instance;
    return instance;
  }

  std::lock_guard<std::recursive_mutex> lock_;
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

template <class Number>
std::string_view bytes_of(const std::vector<Number>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number)};
}

std::uint64_t item_digest(const std::string& name, const std::vector<std::uint64_t>& shape,
                          std::string_view bytes) {
  return RandomKey(digest(name))[digest(bytes_of(shape))][digest(bytes)].bits();
}

hid_t text_type(std::size_t size) {
  const hid_t type = H5Tcopy(H5T_C_S1);
  H5Tset_size(type, std::max<std::size_t>(size, 1));
  H5Tset_strpad(type, H5T_STR_NULLPAD);
  H5Tset_cset(type, H5T_CSET_UTF8);
  return type;
}

/// Has HDF5's in-memory driver keep the file in `image`, where it outlasts closing. The image that
/// HDF5 1.10 hands out of an open file has a wrong superblock checksum.
H5FD_file_image_callbacks_t callbacks_into(std::string& image) {
  H5FD_file_image_callbacks_t callbacks{};
  callbacks.image_realloc = [](void*, std::size_t size, H5FD_file_image_op_t, void* data) -> void* {
    try {
      static_cast<std::string*>(data)->resize(size);
      return static_cast<std::string*>(data)->data();
    } catch (const std::bad_alloc&) {
      return nullptr;
    }
  };
  callbacks.image_free = [](void*, H5FD_file_image_op_t, void*) { return herr_t{0}; };
  callbacks.udata_copy = [](void* data) { return data; };
  callbacks.udata_free = [](void*) { return herr_t{0}; };
  callbacks.udata = &image;
  return callbacks;
}

}  // namespace

/// The open file, and the memory that it is written to.
struct Hdf5Writer::State {
  Session session;
  std::string image;
  Id file{H5I_INVALID_HID};
  std::uint64_t checksum = 0;

  void put(const std::string& name, hid_t type, const std::vector<std::uint64_t>& shape,
           std::string_view bytes) {
    checksum ^= item_digest(name, shape, bytes);
    const std::vector<hsize_t> extent(shape.begin(), shape.end());
    const auto rank = static_cast<int>(extent.size());
    const Id space(rank == 0 ? H5Screate(H5S_SCALAR)
                             : H5Screate_simple(rank, extent.data(), nullptr));
    herr_t status = 0;
    if (name.starts_with('@')) {
      const Id attribute(H5Acreate2(file, name.c_str() + 1, type, space, H5P_DEFAULT, H5P_DEFAULT));
      status = H5Awrite(attribute, type, bytes.data());
    } else {
      const Id link(H5Pcreate(H5P_LINK_CREATE));
      H5Pset_create_intermediate_group(link, 1);
      const Id layout(H5Pcreate(H5P_DATASET_CREATE));
      if (rank > 0 && !bytes.empty()) {
        H5Pset_chunk(layout, rank, extent.data());
        H5Pset_fletcher32(layout);
      }
      const Id dataset(H5Dcreate2(file, name.c_str(), type, space, link, layout, H5P_DEFAULT));
      const char empty = 0;
      status = H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                        bytes.empty() ? &empty : bytes.data());
    }
    if (status < 0)
      throw SystemError(concat("HDF5 could not store ", name, "; it may be too large for memory"));
  }
};

Hdf5Writer::Hdf5Writer() : state_(std::make_unique<State>()) {
  const Id access(H5Pcreate(H5P_FILE_ACCESS));
  auto callbacks = callbacks_into(state_->image);
  H5Pset_fapl_core(access, 4096, false);
  H5Pset_file_image_callbacks(access, &callbacks);
  H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110);
  // HDF5 tries the name on disk first, and no file can have this one.
  state_->file.reset(H5Fcreate("/dev/null/mobiq", H5F_ACC_TRUNC, H5P_DEFAULT, access));
  if (state_->file < 0) throw SystemError("HDF5 could not start a file in memory");
}

Hdf5Writer::~Hdf5Writer() = default;

void Hdf5Writer::put(const std::string& name, const std::string& text) {
  state_->put(name, Id(text_type(text.size())), {}, text);
}

void Hdf5Writer::put(const std::string& name, const Array<double>& array) {
  state_->put(name, H5T_NATIVE_DOUBLE, array.shape, bytes_of(array.values));
}

void Hdf5Writer::put(const std::string& name, const Array<std::uint64_t>& array) {
  state_->put(name, H5T_NATIVE_UINT64, array.shape, bytes_of(array.values));
}

std::uint64_t Hdf5Writer::checksum() const { return state_->checksum; }

std::string Hdf5Writer::finish() {
  if (H5Fflush(state_->file, H5F_SCOPE_GLOBAL) < 0)
    throw SystemError("HDF5 could not finish a file in memory");
  state_->file.reset(H5I_INVALID_HID);
  return std::move(state_->image);
}

/// The open file, and the checksum of what has been read from it.
struct Hdf5Reader::State {
  Session session;
  Id file{H5I_INVALID_HID};
  std::uint64_t checksum = 0;

  /// A negative `wanted` reads text.
  template <class Number>
  Array<Number> read(const std::string& name, hid_t wanted) {
    const auto expect = [&](bool holds) {
      require(holds, "is damaged: it has no readable ", in_quotes(name));
    };
    const bool is_attribute = name.starts_with('@');
    const Id item(is_attribute ? H5Aopen(file, name.c_str() + 1, H5P_DEFAULT)
                               : H5Dopen2(file, name.c_str(), H5P_DEFAULT));
    expect(item >= 0);
    const Id space(is_attribute ? H5Aget_space(item) : H5Dget_space(item));
    const Id stored(is_attribute ? H5Aget_type(item) : H5Dget_type(item));
    const int rank = H5Sget_simple_extent_ndims(space);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    expect(rank >= 0 && count >= 0 &&
           static_cast<std::uint64_t>(count) < max_item_bytes / sizeof(Number));
    if (wanted < 0)
      expect(count == 1 && H5Tget_class(stored) == H5T_STRING && H5Tis_variable_str(stored) == 0);
    std::vector<hsize_t> extent(rank);
    H5Sget_simple_extent_dims(space, extent.data(), nullptr);

    Array<Number> array{{extent.begin(), extent.end()},
                        std::vector<Number>(wanted < 0 ? H5Tget_size(stored) : count)};
    const hid_t type = wanted < 0 ? hid_t{stored} : wanted;
    expect(count == 0 || (is_attribute ? H5Aread(item, type, array.values.data())
                                       : H5Dread(item, type, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                                                 array.values.data())) >= 0);
    while (wanted < 0 && !array.values.empty() && array.values.back() == 0) array.values.pop_back();
    checksum ^= item_digest(name, array.shape, bytes_of(array.values));
    return array;
  }
};

Hdf5Reader::Hdf5Reader(const std::string& path) : state_(std::make_unique<State>()) {
  const Id access(H5Pcreate(H5P_FILE_ACCESS));
  // A file is never changed in place, and some cluster file systems have no locks.
#if H5_VERS_MINOR != 12 || H5_VERSION_GE(1, 12, 1)
  H5Pset_file_locking(access, false, true);
#endif
  state_->file.reset(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
  require(state_->file >= 0, "is not an HDF5 file, or is cut short or damaged");
}

Hdf5Reader::~Hdf5Reader() = default;

bool Hdf5Reader::has(const std::string& name) const {
  return (name.starts_with('@') ? H5Aexists(state_->file, name.c_str() + 1)
                                : H5Lexists(state_->file, name.c_str(), H5P_DEFAULT)) > 0;
}

std::vector<std::uint64_t> Hdf5Reader::shape(const std::string& name) const {
  const Id dataset(H5Dopen2(state_->file, name.c_str(), H5P_DEFAULT));
  const Id space(H5Dget_space(dataset));
  std::vector<hsize_t> extent(std::max(H5Sget_simple_extent_ndims(space), 0));
  H5Sget_simple_extent_dims(space, extent.data(), nullptr);
  return {extent.begin(), extent.end()};
}

std::string Hdf5Reader::text(const std::string& name) {
  return std::string(bytes_of(state_->read<char>(name, H5I_INVALID_HID).values));
}

Array<double> Hdf5Reader::doubles(const std::string& name) {
  return state_->read<double>(name, H5T_NATIVE_DOUBLE);
}

Array<std::uint64_t> Hdf5Reader::words(const std::string& name) {
  return state_->read<std::uint64_t>(name, H5T_NATIVE_UINT64);
}

std::uint64_t Hdf5Reader::checksum() const { return state_->checksum; }

std::string hdf5_version() {
  return concat(H5_VERS_MAJOR, ".", H5_VERS_MINOR, ".", H5_VERS_RELEASE);
}

}  // namespace mobiq
