// The constants of the cost model, in nanoseconds. This file is the output of belvedere-fit.
#pragma once

namespace belvedere::core {

inline constexpr struct {
  double transform_call = 25;
  double butterfly = 0.095;
  double pointwise = 0.14;
  double residue = 0.3;
  double remainder = 0.8;
  double call = 3;
  double add = 0.1;
  double scale = 0.35;
  double term = 0.4;
  double sum = 2;
  double plane_term = 0.02;
  double plane_sum = 0.17;
  double matrix_split = 3.5;
  double invert_bit = 4;
} kFitted;

}  // namespace belvedere::core
