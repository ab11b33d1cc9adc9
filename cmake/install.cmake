# The program, the library, the headers, the manual and a relocatable CMake package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/harmap)

if(TARGET harmap_program)
  set_target_properties(harmap_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS harmap_program)
endif()
install(TARGETS harmap_library EXPORT harmapTargets
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/harmap TYPE INCLUDE)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs prm TYPE DOC OPTIONAL)
install(DIRECTORY applications/poisson applications/shape_optimisation applications/cylinder
  DESTINATION ${CMAKE_INSTALL_DOCDIR}/applications PATTERN build EXCLUDE)

install(EXPORT harmapTargets NAMESPACE harmap:: DESTINATION ${package_dir})
configure_file(cmake/harmapConfig.cmake.in package/harmapConfig.cmake @ONLY)
write_basic_package_version_file(package/harmapConfigVersion.cmake
  COMPATIBILITY SameMajorVersion)
install(FILES cmake/deal_ii_target.cmake
  ${PROJECT_BINARY_DIR}/package/harmapConfig.cmake
  ${PROJECT_BINARY_DIR}/package/harmapConfigVersion.cmake
  DESTINATION ${package_dir})
