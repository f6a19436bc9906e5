# From the bottom up.
foreach(folder csv output context commands repl)
  add_subdirectory(${folder})
endforeach()

belvedere_layer(belvedere_command
  SOURCES command.cc command_line.cc
  PUBLIC belvedere_commands belvedere_repl
  PRIVATE absl::strings)
belvedere_program(belvedere_command)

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
