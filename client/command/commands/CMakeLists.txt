belvedere_layer(belvedere_commands
  SOURCES archive.cc contact_commands.cc factor_commands.cc point_commands.cc program_commands.cc
          session_commands.cc tower_commands.cc
  PUBLIC belvedere_context belvedere_csv
  PRIVATE absl::strings nlohmann_json::nlohmann_json OpenSSL::Crypto)
belvedere_program(belvedere_commands)
