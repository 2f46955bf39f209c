mobiq_test(estimators estimators_test.cpp)
