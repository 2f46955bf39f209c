mobiq_test(maps node_map_test.cpp by_values_test.cpp)
target_link_libraries(test_maps PRIVATE Boost::headers)
