belvedere_layer(belvedere_kernel
  SOURCES bundle.cc lattice.cc matrix.cc ntt.cc root_table.cc targets.cc words.cc
  PUBLIC belvedere_base PRIVATE hwy::hwy)
# The error bounds count every rounding, so the compiler may fuse nothing on its own. Vectors live in
# arrays, which rules out the instruction sets whose vector length is unknown at compile time.
target_compile_options(belvedere_kernel PRIVATE -ffp-contract=off -fno-fast-math)
target_compile_definitions(belvedere_kernel PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_SSSE3)")
target_compile_options(belvedere_kernel PRIVATE $<$<CONFIG:Release>:-O3>)
