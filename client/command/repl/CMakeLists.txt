find_path(EDIT_INCLUDE_DIR histedit.h REQUIRED)
find_library(EDIT_LIBRARY edit REQUIRED)

belvedere_layer(belvedere_repl
  SOURCES draft.cc entry.cc line_editor.cc repl.cc
  PUBLIC belvedere_context
  PRIVATE absl::strings ${EDIT_LIBRARY})
target_include_directories(belvedere_repl SYSTEM PRIVATE ${EDIT_INCLUDE_DIR})
belvedere_program(belvedere_repl)
