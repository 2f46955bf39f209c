mobiq_part(maps
  SOURCES node_map.cpp quantile_table.cpp survey.cpp weight.cpp
    by_values.cpp cells.cpp extrapolation.cpp pole_cells.cpp power_law.cpp samples.cpp support.cpp
  KERNELS kernels.cpp
  USES simd formula LINKS hwy::hwy)
