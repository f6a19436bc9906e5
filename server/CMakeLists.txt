add_subdirectory(store)

add_library(belvedere_health STATIC)
belvedere_generate(belvedere_health ROOT ${CMAKE_CURRENT_SOURCE_DIR} PROTOS grpc/health/v1/health
                   SERVICES grpc/health/v1/health)
target_link_libraries(belvedere_health PUBLIC gRPC::grpc++)

belvedere_layer(belvedere_server
  SOURCES batch.cc contact_handlers.cc contact_messages.cc
          decode.cc encode.cc errors.cc evaluate_handler.cc multipoint_handlers.cc
          names.cc once.cc receipts.cc records.cc session.cc session_handlers.cc structure_handlers.cc subject.cc
          tower_handlers.cc values.cc
          address.cc backlog.cc dispatcher.cc health.cc identity.cc listener.cc machine.cc
          methods.cc options.cc registry.cc request.cc server.cc transport.cc
  PUBLIC belvedere::core belvedere_proto belvedere_store
  PRIVATE absl::strings belvedere_base belvedere_health OpenSSL::Crypto)
belvedere_unity(belvedere_server)

add_subdirectory(program)
