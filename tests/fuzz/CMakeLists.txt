# `./dev fuzz` builds these with Clang, and with the library instrumented too.
add_custom_target(fuzzers)

function(mobiq_fuzzer name)
  add_executable(fuzz_${name} ${name}.cpp)
  mobiq_compile_settings(fuzz_${name})
  list(TRANSFORM ARGN PREPEND mobiq_)
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
endfunction()

mobiq_fuzzer(deck external)
mobiq_fuzzer(formula formula)
mobiq_fuzzer(mesh pde)
mobiq_fuzzer(number_table core)
mobiq_fuzzer(replies external)
mobiq_fuzzer(rule rule_files rules)
mobiq_fuzzer(weight maps)
