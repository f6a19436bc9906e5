cmake_minimum_required(VERSION 3.25)
project(belvedere VERSION 0.1.0 LANGUAGES CXX)

option(BELVEDERE_SERVICE "Build the server, the client and the command, which need gRPC" ON)
option(BELVEDERE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BELVEDERE_BENCHMARKS "Build the benchmarks, which need NTL" OFF)
option(BELVEDERE_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/layers.cmake)

add_subdirectory(core)
if(BELVEDERE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
