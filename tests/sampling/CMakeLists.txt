mobiq_test(sampling node_source_test.cpp rotation_test.cpp sampler_test.cpp)
