find_package(nlohmann_json CONFIG REQUIRED)

belvedere_layer(belvedere_command
  SOURCES arguments.cc command.cc context.cc diagnostics.cc json_printer.cc printer.cc reader.cc
          session_commands.cc text_printer.cc tower_commands.cc
  PUBLIC belvedere::client belvedere_server
  PRIVATE CLI11::CLI11 absl::str_format absl::strings nlohmann_json::nlohmann_json)
set_property(SOURCE arguments.cc PROPERTY COMPILE_DEFINITIONS
             BELVEDERE_VERSION="${PROJECT_VERSION}")
# Nothing here computes, and these two are mostly templates that are slow to optimize.
set_property(SOURCE arguments.cc json_printer.cc PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)

add_executable(belvedere main.cc)
target_link_libraries(belvedere PRIVATE belvedere_command)
belvedere_warnings(belvedere)
