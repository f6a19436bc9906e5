# find_package(belvedere) gives belvedere::core, and belvedere::client if it was built.
# With COMPONENTS, it looks only for the dependencies of those that are named.
include(CMakeFindDependencyMacro)

set(belvedere_wanted ${belvedere_FIND_COMPONENTS})
if(NOT belvedere_wanted)
  set(belvedere_wanted core client)
endif()

if("core" IN_LIST belvedere_wanted)
  include(${CMAKE_CURRENT_LIST_DIR}/core_dependencies.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/core.cmake)
  set(belvedere_core_FOUND TRUE)
endif()
if("client" IN_LIST belvedere_wanted AND EXISTS ${CMAKE_CURRENT_LIST_DIR}/client.cmake)
  find_dependency(Protobuf)
  find_dependency(gRPC CONFIG)
  include(${CMAKE_CURRENT_LIST_DIR}/client.cmake)
  set(belvedere_client_FOUND TRUE)
endif()

foreach(component IN LISTS belvedere_FIND_COMPONENTS)
  if(belvedere_FIND_REQUIRED_${component} AND NOT belvedere_${component}_FOUND)
    set(belvedere_FOUND FALSE)
    set(belvedere_NOT_FOUND_MESSAGE "this installation has no component ${component}")
  endif()
endforeach()
