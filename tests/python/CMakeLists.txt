add_test(NAME Python.InstallsAndComputes
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run.sh ${PROJECT_BINARY_DIR}/bin)
set_tests_properties(Python.InstallsAndComputes PROPERTIES TIMEOUT 600)
