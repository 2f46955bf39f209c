mobiq_part(sampling
  SOURCES level_values.cpp randomised.cpp sampler.cpp
  KERNELS node_source.cpp rotation.cpp
  USES sums surrogates)
