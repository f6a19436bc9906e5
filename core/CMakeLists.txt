# From the bottom up; each layer links the one before it.
foreach(layer base kernel field ring accel tower directed lang api)
  add_subdirectory(${layer})
endforeach()
