mobiq_part(maps
  SOURCES log_axis.cpp node_map.cpp quantile_table.cpp survey.cpp weight.cpp
  KERNELS kernels.cpp
  USES simd formula LINKS hwy::hwy)
