find_package(prometheus-cpp CONFIG REQUIRED)

belvedere_layer(belvedere_server_main
  SOURCES credentials.cc log.cc metrics.cc probe.cc settings.cc
  PUBLIC belvedere_cli belvedere_health belvedere_postgres belvedere_rpc
         absl::str_format absl::strings absl::synchronization absl::time OpenSSL::SSL prometheus-cpp::pull)
belvedere_program(belvedere_server_main)

add_executable(belvedere-server main.cc)
target_link_libraries(belvedere-server
  PRIVATE belvedere_server_main belvedere_field gRPC::grpc++_reflection)
belvedere_program(belvedere-server)
