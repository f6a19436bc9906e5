// The constants of the cost model, in nanoseconds. This file is the output of belvedere-fit.
#pragma once

namespace belvedere::core {

inline constexpr struct {
  double transform_call = 26.3;
  double butterfly = 0.163;
  double pointwise = 0.176;
  double residue = 0.434;
  double remainder = 1.25;
  double call = 5.27;
  double add = 0.0940;
  double scale = 0.390;
  double term = 0.491;
  double sum = 3.20;
  double invert_bit = 4.33;
  double plane_term = 0.0198;
  double plane_sum = 0.141;
  double matrix_split = 5.04;
} kFitted;

}  // namespace belvedere::core
