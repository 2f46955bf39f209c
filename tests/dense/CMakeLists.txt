mobiq_test(dense decompositions_test.cpp)
