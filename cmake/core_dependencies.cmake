# What belvedere::core links. The build and the installed package both find it here.
find_package(Threads REQUIRED)
find_package(hwy CONFIG REQUIRED)

# FLINT 2.9 has no package of its own.
if(NOT TARGET belvedere::flint)
  find_library(FLINT_LIBRARY flint REQUIRED)
  find_library(GMP_LIBRARY gmp REQUIRED)
  add_library(belvedere::flint INTERFACE IMPORTED GLOBAL)
  # Arb is part of FLINT 3, and a library of its own before.
  find_path(FLINT_INCLUDE_DIR flint/flint.h REQUIRED)
  if(NOT EXISTS ${FLINT_INCLUDE_DIR}/flint/acb.h)
    find_library(ARB_LIBRARY NAMES flint-arb arb REQUIRED)
    target_link_libraries(belvedere::flint INTERFACE ${ARB_LIBRARY})
  endif()
  target_link_libraries(belvedere::flint INTERFACE ${FLINT_LIBRARY} ${GMP_LIBRARY})
endif()
