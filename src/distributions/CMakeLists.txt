# Each name is a file of families/, which defines NAME_family(). Messages keep this order.
set(families
  normal
  logistic
  student
  uniform
)

list(TRANSFORM families REPLACE ".+" "families/\\0.cpp" OUTPUT_VARIABLE family_files)
list(TRANSFORM families APPEND "_family()" OUTPUT_VARIABLE family_calls)
list(JOIN family_calls ", &" FAMILY_CALLS)
configure_file(families.cpp.in families.cpp @ONLY)

mobiq_part(distributions
  SOURCES density.cpp family.cpp quantile_table.cpp weight.cpp
          by_values/by_values.cpp by_values/cells.cpp by_values/extrapolation.cpp
          by_values/pole_cells.cpp by_values/power_law.cpp by_values/samples.cpp
          by_values/support.cpp by_values/survey.cpp ${CMAKE_CURRENT_BINARY_DIR}/families.cpp
  KERNELS table_lookup.cpp ${family_files}
  USES simd formula LINKS hwy::hwy Boost::headers)
