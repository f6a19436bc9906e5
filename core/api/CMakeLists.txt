# The library as its users see it: the headers of core/include, and one archive with every layer.
add_library(belvedere_core STATIC
  algebraic.cc contact.cc element.cc factoring.cc import.cc multipoint.cc program.cc progress.cc
  structure.cc tower.cc)
foreach(layer IN LISTS core_layers)
  target_sources(belvedere_core PRIVATE $<TARGET_OBJECTS:belvedere_${layer}>)
endforeach()
add_library(belvedere::core ALIAS belvedere_core)
target_include_directories(belvedere_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>)
target_link_libraries(belvedere_core
  PRIVATE $<BUILD_INTERFACE:belvedere_import> $<BUILD_INTERFACE:belvedere_multipoint>
          belvedere::flint hwy::hwy Threads::Threads)
target_compile_features(belvedere_core PUBLIC cxx_std_20)
set_target_properties(belvedere_core PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_NAME core)
belvedere_warnings(belvedere_core)
