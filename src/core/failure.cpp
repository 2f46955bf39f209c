#include "core/failure.hpp"

#include "mobiq/core/error.hpp"

namespace mobiq {

Failure Failure::current(Kind foreign) {
  try {
    throw;
  } catch (const OriginalFailure& reworded) {
    return reworded.original;
  } catch (const InputError& error) {
    return {Kind::input, error.what()};
  } catch (const ModelError& error) {
    return {Kind::model, error.what()};
  } catch (const SystemError& error) {
    return {Kind::system, error.what()};
  } catch (const std::bad_alloc&) {
    return {Kind::system,
            "out of memory; use fewer ranks and threads on each node, or a smaller problem"};
  } catch (const std::exception& error) {
    return {foreign, error.what()};
  } catch (...) {
    return {foreign, "something that is not a std::exception was thrown"};
  }
}

void Failure::raise() const {
  if (kind == Kind::input) throw InputError(message);
  if (kind == Kind::model) throw ModelError(message);
  throw SystemError(message);
}

}  // namespace mobiq
