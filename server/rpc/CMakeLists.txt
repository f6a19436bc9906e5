add_library(belvedere_health STATIC)
belvedere_generate(belvedere_health ROOT ${CMAKE_CURRENT_SOURCE_DIR} PROTOS grpc/health/v1/health
                   SERVICES grpc/health/v1/health)
target_link_libraries(belvedere_health PUBLIC gRPC::grpc++)

belvedere_layer(belvedere_rpc
  SOURCES address.cc backlog.cc dispatcher.cc health.cc identity.cc listener.cc local_service.cc
          methods.cc server.cc transport.cc
  PUBLIC belvedere_handlers
  PRIVATE absl::strings belvedere_health OpenSSL::Crypto)
belvedere_unity(belvedere_rpc)
