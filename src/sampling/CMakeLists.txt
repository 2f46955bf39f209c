mobiq_part(sampling
  SOURCES level_values.cpp randomised.cpp sampler.cpp
  KERNELS mixture_points.cpp node_source.cpp rotation.cpp
  USES mixtures sums surrogates)
