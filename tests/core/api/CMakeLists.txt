belvedere_test(api_test
  SOURCES algebraic_test.cc contact_test.cc factoring_test.cc import_test.cc interruption_test.cc
          multipoint_test.cc panoramic_test.cc program_test.cc regression_test.cc
          structure_test.cc tower_test.cc
  LIBRARIES belvedere::core)
