belvedere_layer(belvedere_command
  SOURCES archive.cc arguments.cc command.cc contact_commands.cc context.cc diagnostics.cc
          json_printer.cc numerals.cc point_commands.cc printer.cc records.cc session_commands.cc
          table.cc text_printer.cc tower_commands.cc
  PUBLIC belvedere_cli belvedere_server
  PRIVATE absl::str_format absl::strings nlohmann_json::nlohmann_json OpenSSL::Crypto)
belvedere_program(belvedere_command)

add_executable(belvedere main.cc)
target_link_libraries(belvedere PRIVATE belvedere_command)
belvedere_warnings(belvedere)
