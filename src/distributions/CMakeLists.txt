# Each name is a file of families/, which defines NAME_family(). Messages keep this order.
set(families_with_kernels normal logistic student uniform)
set(families_of_laws lognormal gamma weibull gumbel beta triangular loguniform)

list(TRANSFORM families_with_kernels REPLACE ".+" "families/\\0.cpp" OUTPUT_VARIABLE kernel_files)
list(TRANSFORM families_of_laws REPLACE ".+" "families/\\0.cpp" OUTPUT_VARIABLE law_files)
set(family_calls ${families_with_kernels} ${families_of_laws})
list(TRANSFORM family_calls APPEND "_family()")
list(JOIN family_calls ", &" FAMILY_CALLS)
configure_file(families.cpp.in families.cpp @ONLY)

mobiq_part(distributions
  SOURCES density.cpp family.cpp forms.cpp quantile_table.cpp scores.cpp weight.cpp
          by_values/by_values.cpp by_values/cells.cpp by_values/extrapolation.cpp
          by_values/pole_cells.cpp by_values/power_law.cpp by_values/samples.cpp
          by_values/support.cpp by_values/survey.cpp laws/law.cpp laws/special_functions.cpp
          laws/tabulated_law.cpp ${law_files} ${CMAKE_CURRENT_BINARY_DIR}/families.cpp
  KERNELS table_lookup.cpp laws/score_table.cpp ${kernel_files}
  USES simd formula LINKS hwy::hwy Boost::headers)
