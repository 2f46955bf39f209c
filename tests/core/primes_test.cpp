#include "core/primes.hpp"
#include <gtest/gtest.h>

namespace mobiq {
namespace {

TEST(Primes, AgreeWithASieve) {
  std::vector<bool> crossed(3000);
  crossed[0] = crossed[1] = true;
  for (std::size_t n = 0; n < crossed.size(); ++n) {
    EXPECT_EQ(is_prime(n), !crossed[n]) << n;
    for (std::size_t k = 2 * n; n > 1 && k < crossed.size(); k += n) crossed[k] = true;
  }
}

TEST(Primes, FactorEulersNumber) {
  EXPECT_EQ(prime_factors(4'294'967'297), (std::vector<std::uint64_t>{641, 6'700'417}));
}

}  // namespace
}  // namespace mobiq
