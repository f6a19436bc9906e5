add_library(belvedere_test_support INTERFACE)
target_include_directories(belvedere_test_support INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(belvedere_test_support INTERFACE belvedere::client)
# These tests wait on the service. Optimizing them would only slow the build.
target_compile_options(belvedere_test_support INTERFACE -O0)
