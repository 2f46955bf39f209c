#pragma once

#include <cstdint>
#include <string>

namespace mobiq {

/// An exception as plain data, so that it can pass between threads and ranks.
struct Failure {
  enum class Kind : std::uint8_t { input, model, system };
  Kind kind = Kind::system;
  std::string message;

  /// Captures the exception being handled. One that is not mobiq's own gets the kind `foreign`.
  static Failure current(Kind foreign = Kind::system);
  /// Throws the InputError, ModelError or SystemError that this stands for.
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
