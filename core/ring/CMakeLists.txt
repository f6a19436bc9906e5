belvedere_layer(belvedere_ring
  SOURCES baby_giant.cc costs.cc division.cc euclid.cc extension.cc inverse.cc matrix.cc
          power_projection.cc product.cc ring.cc traces.cc
  PUBLIC belvedere_field)
