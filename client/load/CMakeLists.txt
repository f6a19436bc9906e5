belvedere_layer(belvedere_load
  SOURCES driver.cc report.cc target.cc user.cc
  PUBLIC belvedere::client belvedere::core
  PRIVATE absl::str_format nlohmann_json::nlohmann_json)
belvedere_program(belvedere_load)

add_executable(belvedere-load main.cc)
target_link_libraries(belvedere-load PRIVATE absl::strings belvedere_cli belvedere_load)
belvedere_program(belvedere-load)
