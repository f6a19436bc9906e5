// Factoring, as every side receives it: over K or one level that is a field. A time is processor
// time, from coefficients in memory to factors in memory, with all set-up.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/tower/polynomial.h"

namespace belvedere::bench {

enum class Sought {
  kFactors,
  kRoots,
  kConjugates,  // The roots of the level of a Galois number field, for which PARI has a way of its
                // own.
};

struct Factors {
  std::string method;
  double seconds;
  std::vector<core::Vector> monic;  // In any order. For roots, the linear factors.
};

// The polynomial is squarefree and lies over the tower. Nothing if PARI/GP is not installed.
std::optional<Factors> PariFactors(const core::Polynomial& f, Sought sought);
// These two take a monic one over a word field or its extension, or one with integer coefficients
// over Q itself.
Factors NtlFactors(const core::Polynomial& f, Sought sought);
Factors FlintFactors(const core::Polynomial& f, Sought sought);

// Of a monic irreducible polynomial over Z: the field, and every root in it.
struct SplitField {
  double seconds;
  std::size_t degree;
};
std::optional<SplitField> PariSplittingField(const core::Polynomial& f);

}  // namespace belvedere::bench
