belvedere_layer(belvedere_field
  SOURCES allocation.cc big_field.cc bundle_field.cc characteristic.cc convolver.cc cyclotomic.cc factor.cc
          field.cc image_basis.cc image_field.cc integer_matrices.cc integer_polynomials.cc
          integers.cc isolated.cc multimodular.cc number.cc padic.cc prime_power.cc rational_field.cc residue_matrix.cc
          small_rational_arithmetic.cc small_word_arithmetic.cc transform.cc vector.cc word_field.cc
  PUBLIC belvedere_base PRIVATE belvedere_kernel belvedere::flint)
target_include_directories(belvedere_field SYSTEM PRIVATE ${FLINT_INCLUDE_DIR})
target_compile_options(belvedere_field PRIVATE $<$<CONFIG:Release>:-O3>)
