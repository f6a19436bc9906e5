set(release ${CMAKE_CURRENT_SOURCE_DIR}/0.1.0)

function(compatibility_test name program expected)
  add_test(NAME Compatibility.${name}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run.sh ${PROJECT_BINARY_DIR}/bin ${program} ${release}/${expected})
  set_tests_properties(Compatibility.${name} PROPERTIES TIMEOUT 600)
endfunction()

# Each links one public target, and so sees no other header of ours.
foreach(library core client)
  add_executable(${library}_program ${release}/${library}.cc)
  target_link_libraries(${library}_program PRIVATE belvedere::${library})
  target_compile_options(${library}_program PRIVATE -O0)
  set_target_properties(${library}_program PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endforeach()

compatibility_test(Core $<TARGET_FILE:core_program> core.expected)
compatibility_test(Client $<TARGET_FILE:client_program> client.expected)
compatibility_test(Commands ${release}/commands.sh commands.expected)
compatibility_test(Language ${release}/language.sh language.expected)
compatibility_test(Python ${release}/python.py python.expected)
