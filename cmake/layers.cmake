# belvedere_warnings(TARGET): the warnings that all hand-written code is held to.
function(belvedere_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow
                         $<$<BOOL:${BELVEDERE_WERROR}>:-Werror>)
endfunction()

# belvedere_unity(TARGET): compiles its sources several at a time. The headers, above all those of
# gRPC and GoogleTest, take the compiler and the linter far longer than the code does.
function(belvedere_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
endfunction()

# belvedere_layer(TARGET SOURCES ... [PUBLIC ...] [PRIVATE ...]): the current folder as a library.
#
# Headers are included by their path from the project's root, but each layer exports a folder that
# holds a link to itself alone. So an include from a layer that is not linked does not compile.
function(belvedere_layer target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;PUBLIC;PRIVATE")
  file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(root ${PROJECT_BINARY_DIR}/layers/${target})
  get_filename_component(parent ${root}/${path} DIRECTORY)
  file(REMOVE_RECURSE ${root})  # It may hold the link to a folder that has since moved.
  file(MAKE_DIRECTORY ${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${path} SYMBOLIC)

  add_library(${target} STATIC ${arg_SOURCES})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
  target_link_libraries(${target} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  # Time goes to the kernel and the fields, which ask for -O3. Elsewhere it would only slow the build.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2>)
  belvedere_warnings(${target})
endfunction()

# belvedere_see_public(TARGET HEADER ...): lets a layer of the core, and those above it, include these
# headers of core/include/belvedere. They see none of the others.
function(belvedere_see_public target)
  set(folder ${PROJECT_BINARY_DIR}/layers/${target}/belvedere)
  file(MAKE_DIRECTORY ${folder})
  foreach(header IN LISTS ARGN)
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/core/include/belvedere/${header} ${folder}/${header} SYMBOLIC)
  endforeach()
endfunction()

# belvedere_program(TARGET): for code that reads flags and prints. It is mostly templates, which are
# slow to optimize, and it computes nothing.
function(belvedere_program target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  belvedere_warnings(${target})
  belvedere_unity(${target})
endfunction()
