// A seeded generator whose sequence is the same on every platform and in every release.
#pragma once

#include <random>

namespace belvedere::core {

// The standard fixes the output of this engine, but not that of its distributions: use none of
// them.
using Random = std::mt19937_64;

}  // namespace belvedere::core
