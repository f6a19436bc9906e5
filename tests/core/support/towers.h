// Fields, random towers and a plain reference arithmetic, for the tests of the core.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/ring/ring.h"
#include "core/tower/polynomial.h"

namespace belvedere::core::testing {

using Degrees = std::vector<std::size_t>;

// The characteristics that every algorithm is tried in: the smallest, those at the edges of each
// word-size method, a transform prime, big primes that fill their limbs or barely start one, and 0.
const std::vector<std::string>& Characteristics();
inline constexpr const char* kP60 = "1152921504606846883";

FieldPtr FieldOf(const std::string& characteristic);

Vector RandomVector(const Field& field, std::size_t size, Random& random);
// Every coefficient is -1, the largest residue.
Vector ExtremeVector(const Field& field, std::size_t size);
// With fractions over Q.
Element RandomElement(const TowerPtr& tower, Random& random);
// A monic polynomial over a ring.
Vector RandomMonic(const Ring& ring, std::size_t degree, Random& random);

enum class Levels { kDense, kSparse, kNilpotent };
TowerPtr RandomTower(const FieldPtr& field, const Degrees& degrees, Random& random,
                     Plan plan = Plan::kAuto, Levels levels = Levels::kDense);
// Each level is a product of small factors, repeated or not, so that there is much to split in any
// field.
TowerPtr ReducibleTower(const FieldPtr& field, const Degrees& degrees, Random& random, bool repeat);
// The same levels under another plan.
TowerPtr WithPlan(const Tower& tower, Plan plan);

// Schoolbook products and long division, one coefficient at a time.
Vector ReferenceProduct(const Ring& ring, ConstPtr a, ConstPtr b);
Vector ReferencePolynomialProduct(const Ring& ring, const Vector& a, const Vector& b);

// For comparisons that print what differs.
std::vector<std::string> Digits(const Field& field, const Vector& v);
std::vector<std::string> Digits(const Element& a);
std::vector<std::string> Digits(const Polynomial& f);
std::vector<std::string> Digits(const Tower& tower);

}  // namespace belvedere::core::testing
