belvedere_test(server_test
  SOURCES address_test.cc arithmetic_test.cc durability_test.cc errors_test.cc evaluate_test.cc
          scheduling_test.cc session_test.cc structure_test.cc
  LIBRARIES belvedere_server belvedere_test_support)
target_compile_definitions(server_test PRIVATE
  BELVEDERE_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
