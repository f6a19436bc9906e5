find_package(benchmark REQUIRED)
find_library(NTL_LIBRARY ntl REQUIRED)
# FLINT 3 includes Antic and Calcium.
if(NOT EXISTS ${FLINT_INCLUDE_DIR}/flint/nf_elem.h)
  find_library(ANTIC_LIBRARY antic REQUIRED)
  find_library(CALCIUM_LIBRARY calcium REQUIRED)
  set(apart_from_flint ${CALCIUM_LIBRARY} ${ANTIC_LIBRARY})
endif()

belvedere_layer(bench_support SOURCES driver.cc plot.cc report.cc timer.cc
  PUBLIC belvedere_multipoint core_test_support benchmark::benchmark)

add_executable(belvedere-bench
  algebra_rows.cc cancellation_rows.cc chosen_rows.cc contact_rows.cc directed_rows.cc
  factor_rows.cc field_rows.cc job_rows.cc
  main.cc multipoint_rows.cc planner_rows.cc product_rows.cc scaling_rows.cc
  peers/calcium.cc peers/flint_expansion.cc peers/flint_jobs.cc peers/flint_peer.cc peers/nested_karatsuba.cc
  peers/flint_factors.cc peers/ntl_factors.cc peers/pari_factors.cc peers/ntl_peer.cc peers/pari_jobs.cc peers/systems.cc)
target_include_directories(belvedere-bench SYSTEM PRIVATE ${FLINT_INCLUDE_DIR})
target_link_libraries(belvedere-bench
  PRIVATE bench_support belvedere::core ${NTL_LIBRARY} ${apart_from_flint} belvedere::flint)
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
  add_executable(belvedere-bench-service service_rows.cc)
  target_link_libraries(belvedere-bench-service PRIVATE absl::synchronization bench_support belvedere_load belvedere_test_support)
  target_compile_definitions(belvedere-bench-service PRIVATE
    BELVEDERE_COMMAND="$<TARGET_FILE:belvedere>" BELVEDERE_SERVER="$<TARGET_FILE:belvedere-server>")
  target_compile_options(belvedere-bench-service PRIVATE $<$<CONFIG:Release>:-O2>)
  add_dependencies(belvedere-bench-service belvedere belvedere-server)
  belvedere_warnings(belvedere-bench-service)
endif()
