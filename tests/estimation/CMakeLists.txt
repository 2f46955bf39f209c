mobiq_test(estimation chance_test.cpp covariance_test.cpp digits_test.cpp ledger_test.cpp
  polynomials_test.cpp sums_test.cpp)
