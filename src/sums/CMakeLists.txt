mobiq_part(sums
  SOURCES digits.cpp ledger.cpp sample_log.cpp
  KERNELS sums.cpp
  USES simd
  LINKS hwy::hwy)
