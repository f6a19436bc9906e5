add_library(belvedere_standard_services STATIC)
set(services grpc/health/v1/health grpc/reflection/v1alpha/reflection)
belvedere_generate(belvedere_standard_services
  ROOT ${GRPC_PROTO_ROOT} PROTOS ${services} SERVICES ${services})
target_link_libraries(belvedere_standard_services PUBLIC gRPC::grpc++ PRIVATE belvedere_test_support)

belvedere_test(e2e_test
  SOURCES kill_test.cc programs_test.cc
  LIBRARIES belvedere_standard_services belvedere_test_support)
target_compile_definitions(e2e_test PRIVATE
  BELVEDERE_COMMAND="$<TARGET_FILE:belvedere>" BELVEDERE_SERVER="$<TARGET_FILE:belvedere-server>")
add_dependencies(e2e_test belvedere belvedere-server)

add_test(NAME Demo.Runs COMMAND ${PROJECT_SOURCE_DIR}/deploy/demo.sh ${PROJECT_BINARY_DIR}/bin)
set_tests_properties(Demo.Runs PROPERTIES TIMEOUT 600)

add_test(NAME Examples.PrintWhatTheirPageShows
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/transcripts.sh ${PROJECT_BINARY_DIR}/bin
          ${PROJECT_SOURCE_DIR}/docs/examples/README.md)
