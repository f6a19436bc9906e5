// Contact towers over K((z)), and their arithmetic at a relative precision. docs/contact.md has the
// definitions.
//
// Every class is a cheap handle to an immutable value, which any number of threads may use. Slopes,
// weights and precisions are rational numbers, as text: "21/8". An empty precision asks for the
// exact result.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "belvedere/multipoint.h"
#include "belvedere/tower.h"

namespace belvedere {

namespace core {
struct ContactAccess;
namespace contact {
class Element;
class Tower;
}  // namespace contact
}  // namespace core

class ContactElement;

// How a tower computes at one precision.
struct Flattening {
  struct Block {
    std::vector<std::string> coordinates;
    FlatteningType type = FlatteningType::kTrivial;
    std::size_t degree = 1;
    std::string defect;  // The extra precision that it needs.
  };
  std::vector<Block> blocks;  // Levels of degree 1 are in none.
  // If the plan could not be built: a sentence that says what is used in its place.
  std::optional<std::string> note;
};

class ContactTower {
 public:
  // From a file of `field`, `series` and `contact` statements.
  static ContactTower Parse(const Source& source, Plan plan = Plan::kAuto);
  // The variables of the ring are z and the coordinates. Each coordinate has a slope, and each but
  // the last a polynomial. Throws Reason::kInvalidTower, naming the level and the condition that
  // fails.
  ContactTower(const PolynomialRing& ring, std::span<const std::string> slopes,
               std::span<const MultivariatePolynomial> polynomials, Plan plan = Plan::kAuto);

  const PolynomialRing& ring() const { return ring_; }
  Plan plan() const;
  // The number of polynomials, and the product of their degrees.
  std::size_t height() const;
  std::size_t degree() const;
  // Coordinates count from 0. The ramification index is the common denominator of the slopes so
  // far.
  std::string slope(std::size_t coordinate) const;
  std::uint64_t ramification(std::size_t coordinate) const;
  std::size_t degree(std::size_t coordinate) const;
  MultivariatePolynomial polynomial(std::size_t coordinate) const;
  // As a file.
  std::string Print(const PrintOptions& options = {}) const;

  bool IsSeparable() const;
  bool IsRegular() const;

  // The canonical form of an expression with + - * ^, and / by a constant or a power of z. With a
  // precision it is truncated, which can save much work.
  ContactElement Read(const Source& expression, std::string_view precision = "") const;
  // That of z^shift f.
  ContactElement FromPolynomial(const MultivariatePolynomial& f, std::int64_t shift = 0,
                                std::string_view precision = "") const;

  // The plain coordinates: a tower of height 0, in z and the first coordinate with its slope.
  ContactTower Plain() const;
  // From an element of that tower. No precision is lost.
  ContactElement FromPlain(const ContactElement& a) const;

  // Builds and keeps the flattening for so many operations at a precision, and describes it.
  // Without this call, operations do so as they earn it.
  Flattening Prepare(std::string_view precision, std::uint64_t operations = 1000) const;

 private:
  friend struct core::ContactAccess;
  ContactTower(PolynomialRing ring, std::shared_ptr<const core::contact::Tower> tower)
      : ring_(std::move(ring)), tower_(std::move(tower)) {}

  PolynomialRing ring_;
  std::shared_ptr<const core::contact::Tower> tower_;
};

// A canonical form, exact or truncated. It holds only terms that are known, and a result has less
// than the precision asked for where an operand does. The operands of an operation come from one
// ContactTower or its copies.
class ContactElement {
 public:
  const ContactTower& tower() const { return tower_; }
  // The terms that are not known weigh this much or more. Nothing if it is exact.
  std::optional<std::string> order() const;
  // Nothing if no term is known.
  std::optional<std::string> valuation() const;
  // In plain coordinates: its degree, or a bound on that if it is truncated; -1 for zero.
  std::int64_t plain_degree() const;

  // z^shift times a polynomial.
  struct Terms {
    MultivariatePolynomial polynomial;
    std::int64_t shift = 0;
  };
  // The known terms, and the same as text.
  Terms terms() const;
  std::string Print(const PrintOptions& options = {}) const;

  // Forgets the terms from a weight on. They may have had a plain degree as high as this one.
  ContactElement WithOrder(std::string_view order, std::int64_t plain_degree = 0) const;
  ContactElement Truncate(std::string_view precision) const;
  // It is exact. Throws Reason::kInvalidArgument if no term of a truncated element is known.
  ContactElement InitialForm() const;
  // An element of tower().Plain(), where a truncated one is known to a lower order.
  ContactElement ToPlain() const;

  ContactElement operator-() const;
  ContactElement operator+(const ContactElement& other) const;
  ContactElement operator-(const ContactElement& other) const { return *this + -other; }
  ContactElement Multiply(const ContactElement& other, std::string_view precision) const;

  // These throw Reason::kInvalidArgument for a polynomial that is not clustered.
  ContactElement PreInverse(std::string_view precision) const;
  // The quotient and the remainder.
  std::pair<ContactElement, ContactElement> Divide(const ContactElement& divisor,
                                                   std::string_view precision) const;

 private:
  friend struct core::ContactAccess;
  ContactElement(ContactTower tower, std::shared_ptr<const core::contact::Element> element)
      : tower_(std::move(tower)), element_(std::move(element)) {}

  ContactTower tower_;
  std::shared_ptr<const core::contact::Element> element_;
};

// A polynomial in K[z][x] that is irreducible over the power series in z, with coefficients in the
// algebraic closure of K.
struct CurveBranch {
  // The variables of the ring are z and x. Throws Reason::kInvalidArgument, with the assumption
  // that fails, unless the polynomial is such, has a constant leading coefficient in x, and has a
  // degree that the characteristic does not divide.
  static CurveBranch Of(const MultivariatePolynomial& curve, Plan plan = Plan::kAuto);

  // Its coordinates are x and approximate roots, named x1, x2, ... The last is the polynomial, made
  // monic, and its slope is 1 more than the weight of the level below.
  ContactTower tower;
  // The multiplicity, and then the others, in coordinates where z = 0 is not tangent to the branch.
  std::vector<std::uint64_t> characteristic_exponents;
  // The exponents at which the denominator grows, in x as a series in z.
  std::vector<std::string> puiseux_exponents;
};

}  // namespace belvedere
