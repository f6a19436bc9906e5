# With BELVEDERE_FUZZ they are libFuzzer programs. Otherwise each only replays the files that it is given.
foreach(name parser interpreter decoder readers)
  add_executable(fuzz_${name} ${name}.cc)
  target_link_libraries(fuzz_${name} PRIVATE belvedere::core belvedere_lang)
  set_target_properties(fuzz_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  belvedere_warnings(fuzz_${name})
  if(BELVEDERE_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_link_libraries(fuzz_${name} PRIVATE fuzz_replay)
    target_compile_options(fuzz_${name} PRIVATE -O0)
  endif()
  file(GLOB inputs CONFIGURE_DEPENDS corpus/${name}/*)
  add_test(NAME Fuzz.${name} COMMAND fuzz_${name} ${inputs})
endforeach()

# The command's reader of tables, without the rest of the command, which needs gRPC.
find_package(absl CONFIG REQUIRED)
set(table_sources client/command/csv/numerals.cc client/command/csv/rows.cc client/command/csv/table.cc
                  proto/text.cc)
list(TRANSFORM table_sources PREPEND ${PROJECT_SOURCE_DIR}/)
target_sources(fuzz_readers PRIVATE ${table_sources})
target_include_directories(fuzz_readers PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(fuzz_readers PRIVATE absl::strings)

add_library(fuzz_replay STATIC replay.cc)
belvedere_warnings(fuzz_replay)
