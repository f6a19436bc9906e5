belvedere_layer(belvedere_base SOURCES buffer.cc context.cc isolation.cc lazy.cc PUBLIC Threads::Threads)
target_include_directories(belvedere_base PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>)
