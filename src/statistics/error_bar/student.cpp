#include <boost/math/distributions/students_t.hpp>

#include "statistics/replicates.hpp"

namespace mobiq {

double student_factor(double confidence, std::size_t replicates) {
  const boost::math::students_t distribution(static_cast<double>(replicates - 1));
  return quantile(complement(distribution, (1 - confidence) / 2));
}

}  // namespace mobiq
