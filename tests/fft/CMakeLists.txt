mobiq_test(fft fft_test.cpp)
