// Jobs on real and complex algebraic numbers, in Calcium. Each starts from a new context, and gives
// its answer as our language prints it.
#pragma once

#include <string>

namespace belvedere::bench::calcium {

std::string Name();

// Whether a Fourier transform of length n and its inverse give back sqrt(k + 2), or zeta(k + 2).
std::string TransformOfSquareRoots(int n);
std::string TransformOfRootsOfUnity(int n);
// Whether those of Hilbert's matrix add up to its trace, and multiply to its determinant.
std::string Eigenvalues(int n);
// The number of pairs i, j up to n with sqrt(i) + sqrt(j) < sqrt(2n).
std::string Comparisons(int n);
// The floor of the sum of the square roots of 1 to n.
std::string LongSum(int n);
// Whether sqrt(2 + sqrt(2 + ...)), with n roots, is 2 cos(pi / 2^(n + 1)).
std::string NestedRoots(int n);
// For how many k up to n the cube root of (1 + sqrt(k))^3 is 1 + sqrt(k).
std::string CubeRoots(int n);

}  // namespace belvedere::bench::calcium
