# From the bottom up.
foreach(layer base kernel field threads ring accel tower directed algebra lang api)
  add_subdirectory(${layer})
endforeach()
