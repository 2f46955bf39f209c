#pragma once

#include <cstdint>
#include <string>

namespace mobiq {

/// An exception as plain data, so that it can pass between threads and ranks.
struct Failure {
  enum class Kind : std::uint8_t { input, model, system };
  Kind kind = Kind::system;
  std::string message;

  /// The exception being handled; one that is not mobiq's own counts as `foreign`.
  static Failure current(Kind foreign = Kind::system);
  [[noreturn]] void raise() const;

  std::string encoded() const { return static_cast<char>(kind) + message; }
  static Failure decoded(const std::string& text) {
    return {static_cast<Kind>(text.at(0)), text.substr(1)};
  }
};

/// An error whose message was reworded for a C++ caller derives from this too.
struct OriginalFailure {
  Failure original;
};

}  // namespace mobiq
