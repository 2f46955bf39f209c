mobiq_part(mixtures
  KERNELS mixture.cpp normal_fit.cpp shrinkage.cpp
  USES dense simd)
