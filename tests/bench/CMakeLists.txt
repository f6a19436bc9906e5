find_package(benchmark REQUIRED)
find_library(NTL_LIBRARY ntl REQUIRED)

belvedere_layer(bench_support SOURCES report.cc timer.cc PUBLIC belvedere_multipoint core_test_support benchmark::benchmark)

add_executable(belvedere-bench
  algebra_rows.cc cancellation_rows.cc contact_rows.cc directed_rows.cc field_rows.cc main.cc
  multipoint_rows.cc planner_rows.cc plot.cc product_rows.cc scaling_rows.cc
  peers/flint_expansion.cc peers/flint_peer.cc peers/nested_karatsuba.cc peers/ntl_peer.cc
  peers/systems.cc)
target_link_libraries(belvedere-bench
  PRIVATE bench_support belvedere::core ${NTL_LIBRARY} belvedere::flint)
belvedere_warnings(belvedere-bench)
belvedere_unity(belvedere-bench)
file(GLOB peers peers/*.cc)
set_source_files_properties(${peers} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# At -O3, GCC 12 warns of an overlap in any sum of a literal and a string.
target_compile_options(belvedere-bench PRIVATE $<$<CONFIG:Release>:-O2>)

add_executable(belvedere-fit fit.cc)
target_link_libraries(belvedere-fit PRIVATE bench_support)
belvedere_warnings(belvedere-fit)

if(BELVEDERE_SERVICE)
  add_executable(belvedere-bench-service service_row.cc)
  target_link_libraries(belvedere-bench-service PRIVATE absl::synchronization bench_support belvedere_load belvedere_test_support)
  target_compile_definitions(belvedere-bench-service PRIVATE BELVEDERE_SERVER="$<TARGET_FILE:belvedere-server>")
  target_compile_options(belvedere-bench-service PRIVATE $<$<CONFIG:Release>:-O2>)
  add_dependencies(belvedere-bench-service belvedere-server)
  belvedere_warnings(belvedere-bench-service)
endif()
