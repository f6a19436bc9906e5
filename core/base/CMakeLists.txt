belvedere_layer(belvedere_base
  SOURCES buffer.cc child.cc context.cc fork_server.cc invariant.cc isolation.cc lazy.cc socket.cc
  PUBLIC Threads::Threads)
belvedere_see_public(belvedere_base error.h scope.h types.h)
