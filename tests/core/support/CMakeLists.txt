belvedere_layer(core_test_support SOURCES systems.cc towers.cc PUBLIC belvedere_algebra belvedere_kernel)
