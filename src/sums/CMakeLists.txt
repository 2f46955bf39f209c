mobiq_part(sums
  SOURCES digits.cpp ledger.cpp
  KERNELS sums.cpp
  USES simd
  LINKS hwy::hwy)
