find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(SQLite3 3.35 REQUIRED)

belvedere_layer(belvedere_server
  SOURCES address.cc batch.cc decode.cc dispatcher.cc encode.cc errors.cc evaluate_handler.cc
          names.cc null_store.cc options.cc records.cc registry.cc server.cc session.cc
          session_handlers.cc sqlite.cc sqlite_store.cc structure_handlers.cc tower_handlers.cc
  PUBLIC belvedere::core belvedere_proto
  PRIVATE absl::strings OpenSSL::Crypto SQLite::SQLite3)

# Reflection describes the health service only if its descriptor is linked in. Nothing refers to
# it, so it is an object library, which the linker cannot leave out.
find_path(GRPC_PROTO_ROOT grpc/health/v1/health.proto PATH_SUFFIXES share/grpc-proto REQUIRED)
add_library(belvedere_health OBJECT)
belvedere_generate(belvedere_health ROOT ${GRPC_PROTO_ROOT} PROTOS grpc/health/v1/health)

add_executable(belvedere-server main.cc)
target_link_libraries(belvedere-server
  PRIVATE belvedere_server belvedere_health gRPC::grpc++_reflection CLI11::CLI11)
target_compile_definitions(belvedere-server PRIVATE BELVEDERE_VERSION="${PROJECT_VERSION}")
belvedere_warnings(belvedere-server)
