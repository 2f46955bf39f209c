mobiq_test(driver audit_test.cpp complex_test.cpp identity_test.cpp library_test.cpp
           messages_test.cpp multilevel_test.cpp restart_test.cpp resuming_test.cpp
           variance_test.cpp)
