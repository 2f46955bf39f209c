mobiq_part(formula
  SOURCES formula.cpp graph.cpp operation.cpp schedule.cpp unroll.cpp syntax/lexer.cpp
          syntax/names.cpp syntax/parser.cpp
  KERNELS run.cpp
  USES core simd
  LINKS hwy::hwy Boost::headers)
# Nothing reads errno, and setting it keeps square roots from being single instructions.
target_compile_options(mobiq_formula PRIVATE -fno-math-errno)
