belvedere_test(lang_test
  SOURCES algebra_test.cc chosen_test.cc errors_test.cc expansion_test.cc factor_test.cc
          finite_fields_test.cc limits_test.cc scripts_test.cc shorthand_test.cc small_values_test.cc
  LIBRARIES belvedere::core belvedere_lang)
target_compile_definitions(lang_test PRIVATE SCRIPTS="${CMAKE_CURRENT_SOURCE_DIR}/scripts")
