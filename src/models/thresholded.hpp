#pragma once

#include "mobiq/models/model.hpp"

namespace mobiq {

/// A `Model::make_evaluator` some of whose outputs are 1 where a quantity passes a threshold, and
/// otherwise 0. A run finds it by its type, so a user who wraps the evaluator gets the wrapper's
/// values and nothing else.
struct Thresholded {
  struct Test {
    std::size_t output = 0;
    std::string quantity;
    bool above = false;
    double threshold = 0;
  };

  std::vector<Test> tests;
  /// Its evaluators give each quantity in the place of its test.
  std::function<BatchFunction()> make_untested;

  BatchFunction operator()() const;
};

}  // namespace mobiq
