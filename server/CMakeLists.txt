# From the bottom up.
foreach(folder store options codec session handlers rpc main)
  add_subdirectory(${folder})
endforeach()
