# `cmake --install` and `cpack`. The component `programs` is the Debian package belvedere, and
# `libraries` is belvedere-dev.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/belvedere)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME libraries)

function(belvedere_install_library name)
  install(TARGETS belvedere_${name} EXPORT ${name} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT ${name} NAMESPACE belvedere:: DESTINATION ${package_dir})
  install(DIRECTORY ${name}/include/ TYPE INCLUDE)
endfunction()

belvedere_install_library(core)
write_basic_package_version_file(belvedere-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/belvedere-config.cmake cmake/core_dependencies.cmake
              ${PROJECT_BINARY_DIR}/belvedere-config-version.cmake DESTINATION ${package_dir})
set(dev_depends "libflint-dev, libgmp-dev, libhwy-dev")
if(ARB_LIBRARY)
  string(APPEND dev_depends ", libflint-arb-dev")
endif()

if(BELVEDERE_SERVICE)
  belvedere_install_library(client)
  install(DIRECTORY proto/belvedere ${PROJECT_BINARY_DIR}/proto/generated/belvedere TYPE INCLUDE
          FILES_MATCHING PATTERN *.proto PATTERN *.h)
  string(APPEND dev_depends ", libgrpc++-dev, libprotobuf-dev, protobuf-compiler-grpc")

  install(TARGETS belvedere belvedere-load belvedere-server COMPONENT programs)
  install(DIRECTORY docs TYPE DOC COMPONENT programs)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/share/ TYPE DATA COMPONENT programs)
  install(FILES README.md TYPE DOC COMPONENT programs)
  install(FILES deploy/belvedere.service DESTINATION lib/systemd/system COMPONENT programs)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Belvedere project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Exact computation in towers of algebraic extensions")
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_NAME belvedere)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAMS_DESCRIPTION "The command, the gRPC server and its load tool.")
set(CPACK_DEBIAN_LIBRARIES_PACKAGE_NAME belvedere-dev)
set(CPACK_DEBIAN_LIBRARIES_PACKAGE_DEPENDS ${dev_depends})
set(CPACK_DEBIAN_LIBRARIES_DESCRIPTION "The C++ libraries, their headers and the .proto files.")
include(CPack)
