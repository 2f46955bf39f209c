#pragma once

#include <stdexcept>

namespace mobiq {

/// The base of mobiq's exceptions. The message names the cause and a remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An option, formula or file cannot be used as given.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The model threw or crashed, or gave a NaN or an infinity at a node that carries weight.
class ModelError : public Error {
 public:
  using Error::Error;
};

/// The system failed: a file could not be written, say, or a thread could not be started. A failed
/// MPI call is not thrown, but aborts the MPI job.
class SystemError : public Error {
 public:
  using Error::Error;
};

}  // namespace mobiq
