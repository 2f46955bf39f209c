mobiq_test(maps log_axis_test.cpp node_map_test.cpp)
target_link_libraries(test_maps PRIVATE Boost::headers)
