belvedere_layer(belvedere_modular
  SOURCES driver.cc elements.cc euclid.cc integral_form.cc invariants.cc linear_algebra.cc model.cc
          polynomial_matrices.cc products.cc quotients.cc rings.cc
  PUBLIC belvedere_accel)
