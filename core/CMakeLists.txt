include(${PROJECT_SOURCE_DIR}/cmake/core_dependencies.cmake)

# From the bottom up.
set(core_layers base kernel field threads ring multipoint accel tower contact directed algebra lang
                import)
foreach(folder IN LISTS core_layers ITEMS api)
  add_subdirectory(${folder})
endforeach()
foreach(target multipoint contact directed algebra lang import core)
  belvedere_unity(belvedere_${target})
endforeach()
