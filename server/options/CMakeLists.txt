belvedere_layer(belvedere_options
  SOURCES machine.cc options.cc
  PUBLIC belvedere::core belvedere_store
  PRIVATE absl::strings)
belvedere_unity(belvedere_options)
