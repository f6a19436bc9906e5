# Links a program with the archives of the libraries that are slow to load. gRPC, protobuf and Abseil
# alone are some fifty shared libraries, whose mapping and relocation outlast a small computation.

# By name, without `lib`. The mathematical libraries and the C and C++ runtimes stay shared.
set(belvedere_archive_names
    "grpc.*|gpr|upb.*|address_sorting|re2|cares|z|protobuf|absl_.*|ssl|crypto|sqlite3|edit")
# What the archive of a library needs, where no CMake target says so.
set(belvedere_needs_of_edit tinfo bsd md)

# belvedere_list_libraries(OUT ITEM...): every library that the items link, directly or not, once.
# Ours are given as files by generator expressions, and the others as paths, names or flags.
function(belvedere_list_libraries out)
  set(pending ${ARGN})
  set(seen)
  set(found)
  while(pending)
    list(POP_FRONT pending item)
    while(item MATCHES "^\\$<(LINK_ONLY|BUILD_INTERFACE):(.*)>$")
      set(item ${CMAKE_MATCH_2})
    endwhile()
    # An item `::@...` only marks the folder from which a target was linked.
    if(item IN_LIST seen OR item MATCHES "^::@")
      continue()
    endif()
    list(APPEND seen ${item})
    if(NOT TARGET ${item})
      list(APPEND found ${item})
      continue()
    endif()
    get_target_property(type ${item} TYPE)
    get_target_property(imported ${item} IMPORTED)
    if(type STREQUAL "INTERFACE_LIBRARY")
      # It has no file.
    elseif(imported)
      get_target_property(file ${item} LOCATION)
      list(APPEND found ${file})
    else()
      list(APPEND found $<TARGET_FILE:${item}>)
    endif()
    get_target_property(needs ${item} INTERFACE_LINK_LIBRARIES)
    if(needs)
      list(APPEND pending ${needs})
    endif()
  endwhile()
  set(${out} ${found} PARENT_SCOPE)
endfunction()

# belvedere_link_archives(PROGRAM TARGET...): as target_link_libraries, but for linking alone, and
# with archives for the names above. They call into each other, so a process must not have one of
# them in both forms: if an archive is missing, none is used.
function(belvedere_link_archives program)
  belvedere_list_libraries(libraries ${ARGN})
  set(archives)
  set(others)
  foreach(library IN LISTS libraries)
    get_filename_component(name ${library} NAME_WE)
    string(REGEX REPLACE "^(lib|-l)" "" name ${name})
    if(library MATCHES "^\\$<TARGET_FILE:")
      list(APPEND archives ${library})
    elseif(NOT name MATCHES "^(${belvedere_archive_names})$")
      list(APPEND others ${library})
    else()
      get_filename_component(folder ${library} DIRECTORY)
      foreach(wanted ${name} ${belvedere_needs_of_${name}})
        unset(archive)
        find_library(archive lib${wanted}.a HINTS ${folder} NO_CACHE)
        if(NOT archive)
          message(STATUS "There is no lib${wanted}.a, so ${program} links shared libraries")
          target_link_libraries(${program} PRIVATE ${ARGN})
          return()
        endif()
        list(APPEND archives ${archive})
      endforeach()
    endif()
  endforeach()
  list(REMOVE_DUPLICATES archives)
  target_link_libraries(${program} PRIVATE "$<LINK_GROUP:RESCAN,${archives}>" ${others})
  # At a fixed address, the tables of these libraries need no relocation, and stay shared pages.
  target_link_options(${program} PRIVATE -no-pie LINKER:--as-needed LINKER:--gc-sections)
  add_dependencies(${program} ${ARGN})
endfunction()
