// A contact tower, with the flattenings that have been built for it.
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
// A coordinate of degree 1 occurs in no canonical form. Its level is folded into the one below,
// whose polynomial gains its tail, or into the shift.
class Tower : public std::enable_shared_from_this<Tower> {
 public:
  // Checks the definition, and the limits on degree and height.
  Tower(Definition definition, Plan plan);

  const Definition& definition() const { return definition_; }
  const Field& field() const { return *definition_.field; }
  Plan plan() const { return plan_; }
  const Levels& levels() const { return levels_; }
  std::size_t degree() const { return degree_; }
  // The first variable of the levels, less the first coordinate: a series.
  const Sum& shift() const { return shift_; }

  // The variable of the levels that a coordinate is, unless its degree is 1.
  std::optional<std::size_t> PlaceOf(std::size_t coordinate) const { return places_[coordinate]; }
  // Without its coordinate, the polynomial of a level of degree 1.
  Sum TailOf(std::size_t level) const;
  // Of terms whose exponents are those of a canonical form.
  Sum Pack(const mpoly::SparsePolynomial& terms, std::int64_t shift) const;
  mpoly::Laurent Unpack(const Sum& a) const;

  // The least weight that is no less than a rational one, and the converse.
  Weight Scale(const Number& weight) const;
  Number Unscale(Weight weight) const { return Number(weight) / levels_.unit; }
  // The degree of a monomial in the first coordinate.
  std::int64_t PlainDegree(Key key) const;
  // Throws unless the keys and the weights have room for elements of such a degree.
  void CheckPlainDegree(double degree) const;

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
  struct Entry {
    Weight precision;
    Plan plan;
    double operations = 0;
    double review_at = 0;
    Blocks blocks = {};
    std::shared_ptr<Lazy<Flattening>> flattening = {};
  };

  Levels MakeLevels();

  const Definition definition_;
  const Plan plan_;
  std::size_t degree_ = 1;
  std::vector<std::optional<std::size_t>> places_;
  Sum shift_;
  Levels levels_;
  const InitialAlgebra initial_;
  Lazy<bool> separable_;
  Lazy<bool> regular_;
  Lazy<TowerPtr> plain_;
  mutable std::mutex mutex_;
  mutable std::list<Entry> entries_;  // The most recent first.
};

}  // namespace belvedere::core::contact
