set(check ${CMAKE_CURRENT_SOURCE_DIR}/check.sh)
add_test(NAME Package.Installed COMMAND ${check} installed ${PROJECT_BINARY_DIR})
add_test(NAME Package.Debian COMMAND ${check} debian ${PROJECT_BINARY_DIR})
add_test(NAME Package.Fetched COMMAND ${check} fetched)
set_tests_properties(Package.Installed Package.Debian Package.Fetched PROPERTIES TIMEOUT 900)
# Each writes a manifest into the build folder.
set_tests_properties(Package.Installed Package.Debian PROPERTIES RESOURCE_LOCK install)

# Never built here. It gives the linter their flags.
add_library(consumer_sources OBJECT EXCLUDE_FROM_ALL consumer/local.cc consumer/remote.cc)
target_link_libraries(consumer_sources PRIVATE belvedere::client belvedere::core)
