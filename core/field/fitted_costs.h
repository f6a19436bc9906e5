// The constants of the cost model, in nanoseconds. This file is the output of belvedere-fit.
#pragma once

namespace belvedere::core {

inline constexpr struct {
  double transform_call = 25.8;
  double butterfly = 0.162;
  double pointwise = 0.172;
  double residue = 0.424;
  double remainder = 1.26;
  double call = 5.25;
  double add = 0.0940;
  double scale = 0.408;
  double term = 0.448;
  double sum = 3.49;
  double invert_bit = 4.08;
  double plane_term = 0.0203;
  double plane_sum = 0.127;
  double matrix_split = 4.64;
} kFitted;

}  // namespace belvedere::core
