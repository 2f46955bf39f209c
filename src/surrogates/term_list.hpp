// A fit tries thousands of terms at each step, and with few nodes it would spend most of its time
// on allocating and comparing them. These two keep them in one array each.
#pragma once

#include <bit>
#include <span>
#include <utility>

#include "core/random.hpp"
#include "mobiq/estimation/plan.hpp"

namespace mobiq {

using Factors = std::span<const ControlVariate::Factor>;

class TermList {
 public:
  TermList() = default;
  explicit TermList(const std::vector<ControlVariate::Term>& terms) {
    for (const Factors term : terms) push_back(term);
  }

  std::size_t size() const { return starts_.size() - 1; }
  Factors operator[](std::size_t t) const {
    return {factors_.data() + starts_[t], factors_.data() + starts_[t + 1]};
  }
  void push_back(Factors term) {
    for (const ControlVariate::Factor factor : term) factors_.push_back(factor);
    starts_.push_back(factors_.size());
  }

 private:
  std::vector<ControlVariate::Factor> factors_;
  std::vector<std::size_t> starts_{0};
};

/// A term's fingerprint is the sum of its factors', so raising a degree adds to it. Two terms share
/// one with a chance near 2^-60, and a search would then only overlook one of them.
inline std::uint64_t fingerprint(ControlVariate::Factor factor) {
  return (RandomKey(factor.variable).bits() | 1) * factor.degree;
}

inline std::uint64_t fingerprint(Factors term) {
  std::uint64_t sum = 0;
  for (const ControlVariate::Factor factor : term) sum += fingerprint(factor);
  return sum;
}

/// The fingerprints of at most `capacity` terms, none of which is the constant.
class Fingerprints {
 public:
  explicit Fingerprints(std::size_t capacity) : slots_(std::bit_ceil(2 * capacity + 1)) {}

  bool contains(std::uint64_t print) const { return slots_[slot_of(print)] != 0; }
  /// Returns whether it is new.
  bool insert(std::uint64_t print) { return std::exchange(slots_[slot_of(print)], print) == 0; }

 private:
  std::size_t slot_of(std::uint64_t print) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = (print >> 32) & mask;
    while (slots_[slot] != 0 && slots_[slot] != print) slot = (slot + 1) & mask;
    return slot;
  }

  std::vector<std::uint64_t> slots_;
};

}  // namespace mobiq
