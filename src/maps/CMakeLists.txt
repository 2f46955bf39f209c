mobiq_part(maps
  SOURCES log_axis.cpp node_map.cpp
  KERNELS kernels.cpp
  USES simd distributions LINKS hwy::hwy)
