find_program(CURL curl REQUIRED)
find_program(OPENSSL openssl REQUIRED)

add_library(belvedere_reflection STATIC)
set(reflection grpc/reflection/v1alpha/reflection)
belvedere_generate(belvedere_reflection
  ROOT ${CMAKE_CURRENT_SOURCE_DIR} PROTOS ${reflection} SERVICES ${reflection})
target_link_libraries(belvedere_reflection PUBLIC gRPC::grpc++)
target_compile_options(belvedere_reflection PRIVATE -O0)

belvedere_test(e2e_test
  SOURCES connections_test.cc kill_test.cc operation_test.cc programs_test.cc security_test.cc
  LIBRARIES belvedere_health belvedere_reflection belvedere_rpc belvedere_test_support nlohmann_json::nlohmann_json)
target_compile_definitions(e2e_test PRIVATE
  BELVEDERE_COMMAND="$<TARGET_FILE:belvedere>" BELVEDERE_SERVER="$<TARGET_FILE:belvedere-server>"
  BELVEDERE_LOAD="$<TARGET_FILE:belvedere-load>" BELVEDERE_CURL="${CURL}" BELVEDERE_OPENSSL="${OPENSSL}")
add_dependencies(e2e_test belvedere belvedere-load belvedere-server)

add_test(NAME Demo.Runs COMMAND ${PROJECT_SOURCE_DIR}/deploy/demo.sh ${PROJECT_BINARY_DIR}/bin)
set_tests_properties(Demo.Runs PROPERTIES TIMEOUT 600)

foreach(page README docs/command docs/contact docs/examples/README docs/input docs/language
             docs/multipoint docs/numbers docs/tutorial)
  add_test(NAME Manual.${page}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/transcripts.sh ${PROJECT_BINARY_DIR}/bin
            ${PROJECT_SOURCE_DIR}/${page}.md)
endforeach()

add_test(NAME Systems.ReadOursAndAreRead
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/systems.sh ${PROJECT_BINARY_DIR}/bin)
add_test(NAME Terminal.EditsCancelsAndCompletes
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/terminal.sh ${PROJECT_BINARY_DIR})
set_tests_properties(Systems.ReadOursAndAreRead Terminal.EditsCancelsAndCompletes PROPERTIES TIMEOUT 600)

# A sanitizer needs more address space than the limit leaves.
if(NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
  add_test(NAME AddressSpace.AFailedAllocationIsExplained
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/address_space.sh ${PROJECT_BINARY_DIR}/bin)
endif()

add_test(NAME Cluster.SurvivesAReplicaAndTheDatabase
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cluster.sh ${PROJECT_BINARY_DIR}/bin)
set_tests_properties(Cluster.SurvivesAReplicaAndTheDatabase PROPERTIES TIMEOUT 600)

add_test(NAME Disk.FullOrReadOnly
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/full_disk.sh ${PROJECT_BINARY_DIR}/bin)
set_tests_properties(Disk.FullOrReadOnly PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77)
