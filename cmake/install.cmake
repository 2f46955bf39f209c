include(CMakePackageConfigHelpers)

set(manual ${PROJECT_BINARY_DIR}/mobiq.1)
add_custom_command(OUTPUT ${manual} ${manual}.gz
  COMMAND mobiq_program --man-page > ${manual}
  COMMAND gzip -9 --no-name --keep --force ${manual}
  DEPENDS mobiq_program)
add_custom_target(mobiq_manual ALL DEPENDS ${manual}.gz)

# The libraries of a cluster's modules are then found without loading those.
set_target_properties(mobiq_program mobiq_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS mobiq_program)
install(TARGETS mobiq_library EXPORT mobiq-targets)
install(DIRECTORY include/mobiq TYPE INCLUDE)
install(FILES ${manual}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples jobs lattices TYPE DOC USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)

# The pages link to these.
install(DIRECTORY include/mobiq/external DESTINATION ${CMAKE_INSTALL_DOCDIR}/include/mobiq)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/mobiq)
write_basic_package_version_file(mobiq-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT mobiq-targets NAMESPACE mobiq:: DESTINATION ${package_folder})
install(FILES cmake/mobiq-config.cmake ${PROJECT_BINARY_DIR}/mobiq-config-version.cmake
        DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The mobiq developers")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "A C++20 library and an MPI program for quasi-Monte Carlo integration,\nwith error bars, checkpoints and PDEs with random coefficients.")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, libopenmpi-dev, python3-h5py")
  set(ldconfig_trigger ${PROJECT_BINARY_DIR}/triggers)
  file(WRITE ${ldconfig_trigger} "activate-noawait ldconfig\n")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${ldconfig_trigger})
  include(CPack)
endif()
