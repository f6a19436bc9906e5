belvedere_layer(belvedere_context
  SOURCES console.cc context.cc json_towers.cc own_service.cc tower_text.cc
  PUBLIC belvedere_output belvedere_rpc
  PRIVATE nlohmann_json::nlohmann_json)
belvedere_program(belvedere_context)
