include(${PROJECT_SOURCE_DIR}/cmake/core_dependencies.cmake)

# From the bottom up. A folder's library is named after the last part of its path.
set(core_layers)
foreach(folder base kernel field threads ring mpoly multipoint accel modular tower factor contact directed algebra
               chosen/ball chosen lang/syntax lang/compile format lang/run lang import)
  add_subdirectory(${folder})
  get_filename_component(layer ${folder} NAME)
  list(APPEND core_layers ${layer})
endforeach()
add_subdirectory(api)
foreach(target modular factor mpoly multipoint contact directed algebra chosen syntax compile format run lang import core)
  belvedere_unity(belvedere_${target})
endforeach()
