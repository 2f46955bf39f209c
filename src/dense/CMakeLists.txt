mobiq_part(dense
  KERNELS decompositions.cpp
  USES core LINKS Eigen3::Eigen)
