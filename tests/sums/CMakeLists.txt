mobiq_test(sums digits_test.cpp ledger_test.cpp sample_log_test.cpp sums_test.cpp)
