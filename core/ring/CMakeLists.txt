belvedere_layer(belvedere_ring
  SOURCES baby_giant.cc costs.cc division.cc elimination.cc euclid.cc extension.cc hessenberg.cc
          inverse.cc matrix.cc polynomial_determinant.cc power_projection.cc product.cc regular.cc
          ring.cc traces.cc
  PUBLIC belvedere_field)
