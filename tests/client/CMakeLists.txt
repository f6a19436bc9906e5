belvedere_test(client_test
  SOURCES client_test.cc command_test.cc reader_test.cc
  LIBRARIES belvedere_command belvedere_test_support)
