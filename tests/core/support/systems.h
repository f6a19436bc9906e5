// PARI/GP and Singular as subprocesses, for the tests and benchmarks that compare with them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/tower/polynomial.h"

namespace belvedere::core::testing {

// What a script prints, word by word; nothing if the program is not installed.
std::optional<std::vector<std::string>> RunSingular(const std::string& script);
// The script may use, for the given tower:
//   E(v)     the element, a nested Mod, with the triangular coordinates v;
//   show(e)  which prints the coordinates of an element;
//   P, T     the characteristic, and the defining polynomials in the variables V;
//   X        a variable above them all.
std::optional<std::vector<std::string>> RunPari(const Tower& tower, const std::string& script);

// As a vector in GP.
std::string PariVector(const Field& field, const Vector& v);
// Reads `count` numbers from `at` on.
Vector ReadVector(const Field& field, const std::vector<std::string>& words, std::size_t at,
                  std::size_t count);

}  // namespace belvedere::core::testing
