// Other implementations, each timed on the input it is given, and each handing back its result.
#pragma once

#include <optional>
#include <string>

#include "core/contact/tower.h"
#include "core/multipoint/points.h"
#include "core/ring/ring.h"
#include "core/tower/element.h"

namespace belvedere::bench {

struct Timed {
  double seconds;
  core::Vector result;
};

// Such as "FLINT 2.9": the release that this program was built on.
std::string FlintName();

// In a ring of one level over a finite field, or of two for NtlTowerProduct.
Timed NtlProduct(const core::Ring& ring, const core::Vector& a, const core::Vector& b);
Timed NtlInverse(const core::Ring& ring, const core::Vector& a);
// Of f(a), with a table of the powers of a that is made beforehand.
Timed NtlComposition(const core::Ring& ring, const core::Vector& f, const core::Vector& a);
Timed NtlTowerProduct(const core::Ring& ring, const core::Vector& a, const core::Vector& b);
Timed NtlBinaryProduct(const core::Ring& ring, const core::Vector& a, const core::Vector& b);
Timed FlintProduct(const core::Ring& ring, const core::Vector& a, const core::Vector& b);
// Of a dense polynomial in two variables over GF(p), p < 2^62, by nested Horner.
Timed HornerValues(const core::Field& field, const core::mpoly::SparsePolynomial& f,
                   const core::multipoint::Points& points);

// Seconds, and the product. The tower has quadratic levels and a first slope of 1/2, over a word
// field.
std::pair<double, core::contact::Sum> FlintContactProduct(const core::contact::Tower& tower,
                                                          const core::contact::Sum& a,
                                                          const core::contact::Sum& b,
                                                          core::contact::Weight precision);

// What one would write by hand for quadratic levels over GF(p), p < 2^62: Karatsuba at each level
// in Montgomery's form, unrolled by templates. The operands are any number of elements; the time is
// for one.
Timed NestedKaratsuba(const core::Tower& tower, const core::Vector& a, const core::Vector& b);

// By nested Mod in PARI/GP, and by reduce in Singular. Nothing if the program is not installed.
std::optional<Timed> PariProduct(const core::Element& a, const core::Element& b);
std::optional<Timed> SingularProduct(const core::Element& a, const core::Element& b);

}  // namespace belvedere::bench
