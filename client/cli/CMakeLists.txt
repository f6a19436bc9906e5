# What the programs share: flags, files and exit statuses.
belvedere_layer(belvedere_cli
  SOURCES connection.cc pem.cc text_file.cc
  PUBLIC belvedere::client CLI11::CLI11
  PRIVATE absl::strings belvedere_proto OpenSSL::Crypto)
target_compile_definitions(belvedere_cli INTERFACE BELVEDERE_VERSION="${PROJECT_VERSION}")
belvedere_program(belvedere_cli)
