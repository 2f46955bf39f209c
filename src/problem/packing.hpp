// Plain data as a list of words, for another rank of the same build.
#pragma once

#include <cstdint>
#include <cstring>
#include <ranges>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace mobiq {

using Packed = std::vector<std::uint64_t>;

namespace packing {

template <class T>
concept Flat = std::is_trivially_copyable_v<T> && !std::ranges::range<T>;
/// Such a type lists its members, with `std::tie`.
template <class T>
concept Composite = requires(T& value) {
  T::members(value);
};

constexpr std::size_t words_for(std::size_t bytes) { return (bytes + 7) / 8; }

inline void write_bytes(const void* bytes, std::size_t count, Packed& words) {
  const std::size_t start = words.size();
  words.resize(start + words_for(count));
  if (count > 0) std::memcpy(&words[start], bytes, count);
}

inline void read_bytes(void* bytes, std::size_t count, const std::uint64_t*& word) {
  if (count > 0) std::memcpy(bytes, word, count);
  word += words_for(count);
}

template <class T>
void write(const T& value, Packed& words) {
  if constexpr (Flat<T>) {
    write_bytes(&value, sizeof(T), words);
  } else if constexpr (Composite<T>) {
    std::apply([&](const auto&... members) { (write(members, words), ...); }, T::members(value));
  } else if constexpr (!std::ranges::range<T>) {
    write(value.first, words);
    write(value.second, words);
  } else if constexpr (words.push_back(value.size()); Flat<typename T::value_type>) {
    write_bytes(value.data(), value.size() * sizeof(typename T::value_type), words);
  } else {
    for (const auto& item : value) write(item, words);
  }
}

template <class T>
void read(T& value, const std::uint64_t*& word) {
  if constexpr (Flat<T>) {
    read_bytes(&value, sizeof(T), word);
  } else if constexpr (Composite<T>) {
    std::apply([&](auto&... members) { (read(members, word), ...); }, T::members(value));
  } else if constexpr (!std::ranges::range<T>) {
    read(value.first, word);
    read(value.second, word);
  } else if constexpr (value.resize(*word++); Flat<typename T::value_type>) {
    read_bytes(value.data(), value.size() * sizeof(typename T::value_type), word);
  } else {
    for (auto& item : value) read(item, word);
  }
}

}  // namespace packing

/// It takes flat values, strings, pairs, vectors, and types with a static function `members`.
template <class T>
Packed pack(const T& value) {
  Packed words;
  packing::write(value, words);
  return words;
}

template <class T>
T unpack(const Packed& words) {
  T value{};
  const std::uint64_t* word = words.data();
  packing::read(value, word);
  return value;
}

}  // namespace mobiq
