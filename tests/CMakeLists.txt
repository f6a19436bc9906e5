find_package(GTest REQUIRED)
include(GoogleTest)

# belvedere_test(TARGET SOURCES ... LIBRARIES ...): a GoogleTest program, registered with CTest.
function(belvedere_test target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${target} ${arg_SOURCES})
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES} GTest::gmock GTest::gtest_main)
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  # Optimizing the tests themselves would take far longer than it saves.
  target_compile_options(${target} PRIVATE -O0)
  belvedere_warnings(${target})
  belvedere_unity(${target})
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
endfunction()

add_subdirectory(core)
add_subdirectory(fuzz)
if(BELVEDERE_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(BELVEDERE_SERVICE)
  foreach(folder support proto server client e2e compatibility)
    add_subdirectory(${folder})
  endforeach()
  # Another project could not link libraries that were built with a sanitizer.
  if(NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
    add_subdirectory(package)
    # These test clients that no sanitizer sees.
    add_subdirectory(python)
    add_subdirectory(other_language)
  endif()
endif()
