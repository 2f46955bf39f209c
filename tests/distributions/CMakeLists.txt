mobiq_test(distributions by_values_test.cpp families_test.cpp laws_test.cpp weight_test.cpp)
target_link_libraries(test_distributions PRIVATE Boost::headers)
