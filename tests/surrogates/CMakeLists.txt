mobiq_test(surrogates polynomials_test.cpp)
