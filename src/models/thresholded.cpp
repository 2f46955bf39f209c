#include "models/thresholded.hpp"

#include <cmath>

namespace mobiq {

BatchFunction Thresholded::operator()() const {
  return [evaluate = make_untested(), applied = tests](Nodes nodes, Values values) {
    evaluate(nodes, values);
    for (const Test& test : applied) {
      for (double& value : values[test.output].first(nodes.size())) {
        if (!std::isnan(value))
          value = (test.above ? value > test.threshold : value < test.threshold) ? 1 : 0;
      }
    }
  };
}

}  // namespace mobiq
