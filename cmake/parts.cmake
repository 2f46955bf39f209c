# Compiler settings for every target of the project.
function(mobiq_compile_settings target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  # Fused multiply-adds appear only where the source asks for one, so that bits do not depend on
  # the compiler or the CPU.
  target_compile_options(${target} PRIVATE -ffp-contract=off -Wall -Wextra -Wshadow -Wconversion
                         -Wno-sign-conversion $<$<BOOL:${MOBIQ_WERROR}>:-Werror>)
  # CPUs without fused multiply-add take the scalar kernels, and ARM takes NEON.
  target_compile_definitions(${target} PRIVATE
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
endfunction()

# mobiq_part(NAME SOURCES ... KERNELS ... USES parts... LINKS libraries...) is a folder's library.
# The files after KERNELS hold the inner loops. Optimising the others fully only slows the build.
function(mobiq_part name)
  cmake_parse_arguments(PART "" "" "SOURCES;KERNELS;USES;LINKS" ${ARGN})
  add_library(mobiq_${name} STATIC ${PART_SOURCES} ${PART_KERNELS})
  target_compile_options(mobiq_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  set_source_files_properties(${PART_KERNELS} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  # Under a sanitizer, one kernel would take minutes to optimise fully.
  if(NOT MOBIQ_SANITIZE)
    set_source_files_properties(${PART_KERNELS} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
  endif()
  mobiq_compile_settings(mobiq_${name})
  target_compile_features(mobiq_${name} PUBLIC cxx_std_20)
  target_include_directories(mobiq_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  list(TRANSFORM PART_USES PREPEND mobiq_)
  target_link_libraries(mobiq_${name} PUBLIC ${PART_USES} PRIVATE ${PART_LINKS})
endfunction()
