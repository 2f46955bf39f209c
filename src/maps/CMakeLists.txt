mobiq_part(maps
  SOURCES by_values.cpp cells.cpp extrapolation.cpp log_axis.cpp node_map.cpp pole_cells.cpp
          power_law.cpp quantile_table.cpp samples.cpp support.cpp survey.cpp weight.cpp
  KERNELS kernels.cpp
  USES simd formula LINKS hwy::hwy)
