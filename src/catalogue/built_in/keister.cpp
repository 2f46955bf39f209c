#include "catalogue/built_in.hpp"
#include "core/require.hpp"

namespace mobiq::catalogue {

BuiltInModel keister() {
  return {[](const SettingsReader&, std::size_t dim) {
    require(dim > 0, "--model keister needs --dim, the number of random variables");
    return keister_model(dim);
  }};
}

}  // namespace mobiq::catalogue
