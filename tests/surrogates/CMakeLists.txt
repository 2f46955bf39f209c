mobiq_test(surrogates cross_fit_test.cpp polynomials_test.cpp)
