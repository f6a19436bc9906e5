# belvedere_generate(TARGET ROOT folder PROTOS ... [SERVICES ...]): adds to a target the code for
# .proto files, given by their paths under the root without the extension. Those in SERVICES get
# gRPC stubs too. Generated headers count as system headers, so warnings and linters skip them.
function(belvedere_generate target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "ROOT" "PROTOS;SERVICES")
  set(out ${CMAKE_CURRENT_BINARY_DIR}/generated)
  file(MAKE_DIRECTORY ${out})
  list(TRANSFORM arg_PROTOS REPLACE "(.+)" "${arg_ROOT}/\\1.proto" OUTPUT_VARIABLE inputs)
  foreach(proto IN LISTS arg_PROTOS)
    set(files ${out}/${proto}.pb.cc ${out}/${proto}.pb.h)
    set(flags --cpp_out=${out})
    if(proto IN_LIST arg_SERVICES)
      list(APPEND files ${out}/${proto}.grpc.pb.cc ${out}/${proto}.grpc.pb.h)
      list(APPEND flags --grpc_out=${out}
           --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>)
    endif()
    add_custom_command(
      OUTPUT ${files}
      COMMAND protobuf::protoc -I${arg_ROOT} ${flags} ${arg_ROOT}/${proto}.proto
      DEPENDS ${inputs}
      VERBATIM)
    target_sources(${target} PRIVATE ${files})
  endforeach()
  target_include_directories(${target} SYSTEM PUBLIC $<BUILD_INTERFACE:${out}>)
  target_link_libraries(${target} PUBLIC protobuf::libprotobuf)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
endfunction()

add_library(belvedere_messages STATIC)
belvedere_generate(belvedere_messages
  ROOT ${CMAKE_CURRENT_SOURCE_DIR}
  PROTOS belvedere/v1/contact belvedere/v1/error belvedere/v1/factoring belvedere/v1/multipoint
         belvedere/v1/program belvedere/v1/service belvedere/v1/session belvedere/v1/structure
         belvedere/v1/tower
  SERVICES belvedere/v1/service)
target_link_libraries(belvedere_messages PUBLIC gRPC::grpc++)

if(CMAKE_CXX_FLAGS MATCHES "sanitize=thread")
  # With this macro, protobuf's headers lay out a map differently from its library. The standard
  # library, which reads the same macro, is told directly.
  target_compile_options(belvedere_messages PUBLIC -U__SANITIZE_THREAD__ -D_GLIBCXX_TSAN=1)
  add_library(belvedere_thread_sanitizer OBJECT thread_sanitizer.cc)
  target_link_libraries(belvedere_thread_sanitizer PRIVATE gRPC::grpc)
  target_link_libraries(belvedere_messages
    INTERFACE $<TARGET_OBJECTS:belvedere_thread_sanitizer> ${CMAKE_DL_LIBS})
endif()

belvedere_layer(belvedere_proto SOURCES text.cc PUBLIC belvedere_messages)
