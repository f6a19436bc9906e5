// A quick proof that a level over a number field is irreducible, from its factors modulo primes.
#pragma once

#include <cstddef>

#include "core/tower/tower.h"

namespace belvedere::core {

// Below about this degree of the tower, to factor is as quick as to seek the proof.
inline constexpr std::size_t kPatternsFromDegree = 64;

// True only if the top level is irreducible. The tower is over Q, and the levels below make a
// field. It cannot succeed for a level such as x^4 + 1, which has a factor of one same degree
// modulo every prime, and for others it seldom fails.
bool ProvesIrreducible(const Tower& tower);

}  // namespace belvedere::core
