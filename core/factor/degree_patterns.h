// Factors modulo primes of polynomials over a number field, and what their degrees prove.
//
// A *place* is a prime p that divides no denominator, and a solution of the levels in GF(p) at
// which each has a simple root. By Hensel's lemma that solution lifts to the p-adic integers, and
// so embeds the field in the p-adic numbers. A monic factor of a polynomial whose leading
// coefficient survives has integral coefficients there, so its degree is a sum of degrees of the
// factors modulo p. If no proper degree is such a sum at all the places that are tried, there is no
// factor.
//
// By Chebotarev's theorem, at least one prime in d has a place, where d is the degree of the field.
// The others are mostly given up at a low level. So a place costs about d^2 operations on words,
// where a norm and its factors over Q would have coefficients of d words each.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/field/multimodular.h"
#include "core/ring/ring.h"
#include "core/tower/tower.h"

namespace belvedere::core {
namespace factor {

struct Place {
  std::uint64_t prime;
  std::vector<std::uint64_t> roots;  // Of the levels, from the lowest.
  // For each polynomial, its distinct monic factors over GF(p), as integers. None for one that has
  // been dismissed.
  std::vector<std::vector<Vector>> factors;
};

// Finds places at which some squarefree polynomials, of degree 2 or more, stay squarefree.
class PlaceSearch {
 public:
  PlaceSearch(const Ring& field, std::span<const Vector> polynomials);

  // Goes on to the next prime that has any, and takes a few of them.
  void Advance();
  const std::vector<Place>& places() const { return places_; }

  // False only if the polynomial with this index has no factor of that degree, which is proper.
  bool MayHaveFactor(std::size_t index, std::size_t degree) const {
    return possible_[index][degree];
  }
  bool ProvesIrreducible(std::size_t index) const;

  // From here on the polynomial is not looked at.
  void Dismiss(std::size_t index) { possible_[index].clear(); }

 private:
  // `monomials` are the values of those of the levels in roots_.
  void Descend(const Vector& monomials);
  void Visit(const Vector& monomials);
  // The polynomial with this index in inputs_, made monic; nothing if its degree drops.
  std::optional<Vector> ImageAt(std::size_t index, const Vector& monomials);

  const Ring& rationals_;
  std::size_t height_ = 0;
  std::vector<Cleared> inputs_;              // The moduli of the levels, and then the polynomials.
  std::vector<std::vector<bool>> possible_;  // By polynomial, and by degree below its own.
  std::vector<Place> places_;

  // Of the prime in hand.
  std::uint64_t prime_;
  RingPtr residues_;
  std::vector<std::optional<Vector>> images_;  // Of the numerators of inputs_, as they are needed.
  std::vector<std::uint64_t> roots_;
  std::size_t visits_ = 0;
};

}  // namespace factor

// Below about this degree of the tower, to factor a polynomial over Q is as quick as that proof.
inline constexpr std::size_t kPatternsFromDegree = 64;

// True only if the top level is irreducible. The tower is over Q, the levels below make a field,
// and the level is separable. It cannot succeed for a level such as x^4 + 1, which has a factor of
// one same degree modulo every prime, and for others it seldom fails.
bool ProvesIrreducible(const Tower& tower);

}  // namespace belvedere::core
