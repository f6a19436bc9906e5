find_path(EDIT_INCLUDE_DIR histedit.h REQUIRED)
find_library(EDIT_LIBRARY edit REQUIRED)

belvedere_layer(belvedere_command
  SOURCES archive.cc arguments.cc command.cc console.cc contact_commands.cc context.cc diagnostics.cc
          draft.cc entry.cc json_printer.cc line_editor.cc numerals.cc point_commands.cc printer.cc
          records.cc repl.cc session_commands.cc table.cc text_printer.cc tower_commands.cc tree.cc
  PUBLIC belvedere_cli belvedere_server
  PRIVATE absl::str_format absl::strings belvedere_base nlohmann_json::nlohmann_json OpenSSL::Crypto
          ${EDIT_LIBRARY})
target_include_directories(belvedere_command SYSTEM PRIVATE ${EDIT_INCLUDE_DIR})
belvedere_program(belvedere_command)
set_target_properties(belvedere_command PROPERTIES UNITY_BUILD_BATCH_SIZE 32)

add_executable(belvedere main.cc)
target_link_libraries(belvedere PRIVATE belvedere_command belvedere_field)
belvedere_warnings(belvedere)

add_executable(belvedere-reference reference.cc)
target_link_libraries(belvedere-reference PRIVATE absl::strings belvedere_command)
set_target_properties(belvedere-reference PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(belvedere-reference PRIVATE -O0)
belvedere_warnings(belvedere-reference)
set(share ${PROJECT_BINARY_DIR}/share)
file(MAKE_DIRECTORY ${share}/man/man1 ${share}/bash-completion/completions)
add_custom_command(TARGET belvedere-reference POST_BUILD
  COMMAND belvedere-reference man ${share}/man/man1/belvedere.1
  COMMAND belvedere-reference bash ${share}/bash-completion/completions/belvedere
  VERBATIM)
