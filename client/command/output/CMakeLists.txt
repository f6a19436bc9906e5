belvedere_layer(belvedere_output
  SOURCES diagnostics.cc json_printer.cc printer.cc text_printer.cc tree.cc
  PUBLIC belvedere_cli belvedere_proto
  PRIVATE absl::str_format absl::strings nlohmann_json::nlohmann_json)
belvedere_program(belvedere_output)
