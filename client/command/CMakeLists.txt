# From the bottom up.
foreach(folder csv output context commands repl)
  add_subdirectory(${folder})
endforeach()

belvedere_layer(belvedere_command
  SOURCES command.cc command_line.cc
  PUBLIC belvedere_commands belvedere_repl
  PRIVATE absl::strings)
belvedere_program(belvedere_command)

# Found again, since an imported target is seen only below the folder that found it.
find_package(hwy CONFIG REQUIRED)
find_package(SQLite3 REQUIRED)
add_library(belvedere_main OBJECT heap.cc instruction_sets.cc main.cc)
target_link_libraries(belvedere_main PRIVATE belvedere_command belvedere_field hwy::hwy)
belvedere_warnings(belvedere_main)
add_executable(belvedere $<TARGET_OBJECTS:belvedere_main>)
# A sanitizer treats code in the program as if it were instrumented.
if(BELVEDERE_STATIC_COMMAND AND NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
  include(${PROJECT_SOURCE_DIR}/cmake/archives.cmake)
  belvedere_link_archives(belvedere belvedere_command belvedere_field)
else()
  target_link_libraries(belvedere PRIVATE belvedere_command belvedere_field)
endif()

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
