# The library as its users see it: the headers of core/include, and none of the layers below.
add_library(belvedere_core STATIC element.cc program.cc structure.cc tower.cc)
add_library(belvedere::core ALIAS belvedere_core)
target_include_directories(belvedere_core
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(belvedere_core PRIVATE belvedere_lang belvedere_threads)
target_compile_features(belvedere_core PUBLIC cxx_std_20)
set_target_properties(belvedere_core PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_NAME core)
belvedere_warnings(belvedere_core)
