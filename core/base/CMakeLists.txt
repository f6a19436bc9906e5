belvedere_layer(belvedere_base
  SOURCES buffer.cc child.cc context.cc fork_server.cc isolation.cc lazy.cc socket.cc
  PUBLIC Threads::Threads)
target_include_directories(belvedere_base PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>)
