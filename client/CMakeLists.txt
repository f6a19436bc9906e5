add_library(belvedere_client STATIC client.cc parts.cc $<TARGET_OBJECTS:belvedere_messages>)
add_library(belvedere::client ALIAS belvedere_client)
target_include_directories(belvedere_client
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/internal>)
target_link_libraries(belvedere_client
  PUBLIC $<BUILD_INTERFACE:belvedere_messages> gRPC::grpc++ protobuf::libprotobuf)
target_compile_features(belvedere_client PUBLIC cxx_std_20)
set_target_properties(belvedere_client PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_NAME client)
belvedere_program(belvedere_client)

add_subdirectory(cli)
add_subdirectory(command)
add_subdirectory(load)
