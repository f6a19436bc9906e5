add_test(NAME Node.MultipliesFromTheProtoFilesAlone
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run.sh ${PROJECT_BINARY_DIR}/bin)
set_tests_properties(Node.MultipliesFromTheProtoFilesAlone PROPERTIES TIMEOUT 300)
