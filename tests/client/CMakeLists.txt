belvedere_test(client_test
  SOURCES client_test.cc command_test.cc eval_test.cc load_test.cc prompt_test.cc
          table_test.cc text_file_test.cc
  LIBRARIES belvedere_command belvedere_load belvedere_test_support)
