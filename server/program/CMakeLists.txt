find_package(prometheus-cpp CONFIG REQUIRED)

add_executable(belvedere-server credentials.cc log.cc main.cc metrics.cc probe.cc settings.cc)
target_link_libraries(belvedere-server
  PRIVATE belvedere_cli belvedere_health belvedere_postgres belvedere_server belvedere_field
          gRPC::grpc++_reflection
          absl::str_format absl::strings absl::synchronization absl::time OpenSSL::SSL prometheus-cpp::pull)
belvedere_program(belvedere-server)
