belvedere_test(client_test
  SOURCES chosen_test.cc client_test.cc command_test.cc eval_test.cc factor_test.cc load_test.cc
          prompt_test.cc table_test.cc text_file_test.cc
  LIBRARIES belvedere_command belvedere_load belvedere_test_support)

find_package(hwy CONFIG REQUIRED)
add_library(own_instruction_sets OBJECT ${PROJECT_SOURCE_DIR}/client/command/instruction_sets.cc)
target_compile_definitions(own_instruction_sets
  PRIVATE SupportedTargets=OwnSupportedTargets GetChosenTarget=OwnChosenTarget)
target_link_libraries(own_instruction_sets PUBLIC hwy::hwy)
belvedere_test(instruction_sets_test SOURCES instruction_sets_test.cc LIBRARIES own_instruction_sets)
