# A project of someone else's. It fetches Belvedere from REPOSITORY if that is set, and otherwise
# finds it installed.
cmake_minimum_required(VERSION 3.25)
project(consumer CXX)

if(REPOSITORY)
  include(FetchContent)
  set(BELVEDERE_SERVICE OFF)
  FetchContent_Declare(belvedere GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(belvedere)
else()
  find_package(belvedere 0.1 REQUIRED ${COMPONENTS})
endif()

add_executable(local local.cc)
target_link_libraries(local PRIVATE belvedere::core)

if(TARGET belvedere::client)
  add_executable(remote remote.cc)
  target_link_libraries(remote PRIVATE belvedere::client)
endif()
