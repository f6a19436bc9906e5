// A contact tower: its definition, the almost reduced levels that the arithmetic works on, and the
// flattenings that have been built for them.
#pragma once

#include <cstddef>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "core/contact/definition.h"
#include "core/contact/flattening.h"

namespace belvedere::core::contact {

class Tower;
using TowerPtr = std::shared_ptr<const Tower>;

// Safe to use from several threads.
//
// *Coordinates* are those of the definition, and *variables* those of the levels. A coordinate φ
// whose polynomial φ + c has degree 1 occurs in no canonical form, and gets no variable: it is the
// next coordinate less c. So its *tail* c is added to the polynomial of the level below, which then
// gives that next coordinate; or to the shift, if there is no level below.
class Tower : public std::enable_shared_from_this<Tower> {
 public:
  // Checks the definition, and the limits on degree and height.
  Tower(Definition definition, Plan plan);

  const Definition& definition() const { return definition_; }
  const Field& field() const { return *definition_.field; }
  Plan plan() const { return plan_; }
  const Levels& levels() const { return levels_; }
  // The product of the degrees of the levels.
  std::size_t degree() const { return degree_; }
  // The series in z that, added to the first coordinate, gives the first variable.
  const Sum& shift() const { return shift_; }

  // The variable of the levels that a coordinate is, unless its degree is 1.
  std::optional<std::size_t> PlaceOf(std::size_t coordinate) const { return places_[coordinate]; }
  // The tail of a level of the definition that has degree 1.
  Sum TailOf(std::size_t level) const;
  // From z^shift times a polynomial in z and the coordinates, and back. Pack reduces nothing: each
  // coordinate that occurs must have a variable, whose field holds its exponents.
  Sum Pack(const mpoly::SparsePolynomial& terms, std::int64_t shift) const;
  mpoly::Laurent Unpack(const Sum& a) const;

  // From the paper's rational weights to ours, rounded up, and back.
  Weight Scale(const Number& weight) const;
  Number Unscale(Weight weight) const { return Number(weight) / levels_.unit; }
  // The degree in the first coordinate of a monomial, once expanded into plain coordinates.
  std::int64_t PlainDegree(Key key) const;
  // Throws unless the keys and the weights have room for elements of such a degree.
  void CheckPlainDegree(double degree) const;

  // Whether each ∂Φ/∂φ has a unit for its initial form; and whether each Φ at φ = 0 does, with the
  // valuation of Φ.
  bool IsSeparable() const;
  bool IsRegular() const;
  // The tower of height 0 with the same first coordinate.
  TowerPtr Plain() const;

  // For operations that are about to be done. Under Plan::kAuto it is chosen again as their number
  // grows. Those of the last few precisions are kept.
  std::shared_ptr<const Flattening> FlatteningFor(Weight precision, double operations,
                                                  Plan plan) const;
  // The terms of some operands and of the tower, as a share of those of a window.
  double Density(std::size_t operand_terms, Weight precision) const;
  const InitialAlgebra& initial() const { return initial_; }

 private:
  // What is kept for one precision and plan.
  struct Entry {
    Weight precision;
    Plan plan;
    double operations = 0;  // The products asked for so far.
    double review_at = 0;   // The number of them at which the blocks are chosen again.
    Blocks blocks = {};
    std::shared_ptr<Lazy<Flattening>> flattening = {};  // Of those blocks, built outside the lock.
  };

  // Checks the definition, sets degree_ and places_, and gives the levels without their
  // polynomials.
  Levels MakeLevels();
  // Counts the operations, and chooses the blocks again if it is time to.
  Entry EntryFor(Weight precision, double operations, Plan plan) const;

  const Definition definition_;
  const Plan plan_;
  std::size_t degree_ = 1;
  std::vector<std::optional<std::size_t>> places_;  // Of each coordinate.
  Sum shift_;
  Levels levels_;
  const InitialAlgebra initial_;
  Lazy<bool> separable_;
  Lazy<bool> regular_;
  Lazy<TowerPtr> plain_;
  mutable std::mutex mutex_;          // Guards entries_.
  mutable std::list<Entry> entries_;  // The most recent first.
};

}  // namespace belvedere::core::contact
