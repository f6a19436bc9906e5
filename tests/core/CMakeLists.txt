add_subdirectory(support)
belvedere_test(base_test SOURCES base/isolation_test.cc LIBRARIES belvedere_base)
# tests/arm64.sh runs this one on another processor.
belvedere_test(field_test
  SOURCES kernel/kernel_test.cc field/bundle_test.cc field/field_test.cc
          field/long_work_test.cc field/allocation_test.cc
  LIBRARIES core_test_support belvedere::flint)
target_include_directories(field_test SYSTEM PRIVATE ${FLINT_INCLUDE_DIR})
belvedere_test(mathematics_test
  SOURCES ring/ring_test.cc
          accel/chart_test.cc tower/ring_laws_test.cc directed/directed_test.cc algebra/pari_test.cc
  LIBRARIES core_test_support)
belvedere_test(polynomials_test
  SOURCES algebra/polynomial_matrices_test.cc
  LIBRARIES core_test_support)
belvedere_test(factor_test
  SOURCES factor/degree_patterns_test.cc factor/finite_field_test.cc factor/lattice_test.cc
          factor/number_field_test.cc factor/splitting_field_test.cc
  LIBRARIES core_test_support)
belvedere_test(modular_test SOURCES modular/algorithms_test.cc modular/driver_test.cc LIBRARIES core_test_support)
belvedere_test(multipoint_test
  SOURCES mpoly/polynomial_test.cc multipoint/evaluation_test.cc multipoint/vanishing_test.cc
  LIBRARIES belvedere_multipoint core_test_support)
belvedere_test(contact_test
  SOURCES contact/arithmetic_test.cc contact/curve_test.cc
  LIBRARIES belvedere::core core_test_support)
belvedere_test(chosen_test SOURCES chosen/numbers_test.cc chosen/roots_test.cc LIBRARIES belvedere_lang)
add_subdirectory(lang)
add_subdirectory(api)
