// Towers K[a][b][c]... over K = GF(p) or Q, read as rings, and their elements.
//
// Tower and Element are cheap handles to immutable values: copy them freely, and use them from any
// number of threads. Precomputation happens on demand, once, and is shared by the copies.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "belvedere/algebraic.h"
#include "belvedere/error.h"
#include "belvedere/types.h"

namespace belvedere {

namespace core {
class Tower;
class ElementState;
struct Access;
}  // namespace core

class Element;
struct Presentation;

// Gives the value of a name that is not a root, or nothing if there is none.
using Names = std::function<std::optional<Element>(std::string_view name)>;

class Tower {
 public:
  // Reads a `field` statement and `root` statements. Any other program is run, and gives the tower
  // of its one case; if it has several, this throws Reason::kInvalidTower.
  static Tower Parse(const Source& source, Plan plan = Plan::kAuto);
  // Reads `QQ` or `GF(p)`, which have no levels, or `GF(p^n, a)`, which has one.
  static Tower ParseField(const Source& name, Plan plan = Plan::kAuto);
  // The tower with no levels. The characteristic is in decimal: a prime, or 0 for Q.
  static Tower Over(std::string_view characteristic, Plan plan = Plan::kAuto);
  // Adjoins a root of a polynomial of the given degree, whose leading coefficient is a unit.
  // `polynomial` lists its coefficients from the constant up, each a triangular element.
  Tower Extend(std::string_view root, std::size_t degree, const Coefficients& polynomial) const;
  // Likewise, for the one root that is nearest to a point. The field is Q, all the levels so far
  // are chosen, and the polynomial is irreducible over them. Parse needs none of the last two.
  Tower ExtendNear(std::string_view root, std::size_t degree, const Coefficients& polynomial,
                   const Algebraic& point) const;

  std::string characteristic() const;
  Plan plan() const;
  std::size_t height() const;  // The number of levels, which count from 0.
  std::size_t degree() const;  // The dimension over K.
  const std::string& root(std::size_t level) const;
  std::size_t degree(std::size_t level) const;
  // The monic, reduced polynomial of a level: as text, and in the form that Extend takes.
  std::string PrintLevel(std::size_t level, const PrintOptions& options = {}) const;
  Coefficients PackLevel(std::size_t level) const;
  // That polynomial again, for EvaluateOptions::conditions: it names no chosen root.
  std::string PrintCondition(std::size_t level) const;

  // The lowest so many levels stand for one complex root each, and make a field.
  std::size_t chosen_height() const;
  ChosenRoot chosen_root(std::size_t level) const;

  // Evaluates an expression in the roots and `names`.
  Element Calculate(const Source& expression, const Names& names = {}) const;
  // Evaluates an expression in the variables of a representation.
  Element Read(const Source& expression, Representation representation,
               std::string_view variable = "T") const;
  Element Unpack(const Coefficients& coefficients,
                 Representation representation = Representation::kTriangular) const;

  // The products of two equally long runs of whole triangular elements. In a small tower this is
  // several times faster than making an Element of each.
  Coefficients MultiplyPacked(const Coefficients& a, const Coefficients& b) const;

  // The definition of the accelerated or the primitive representation.
  Presentation Present(Representation representation, std::string_view variable = "T") const;

  // Does now the precomputation that the workload calls for. If the plan is forced and cannot be
  // built, the nearest one is, and the result is a sentence that says so.
  std::optional<std::string> Prepare(const Workload& workload = {}) const;
  PlanReport Explain(const Workload& workload) const;

 private:
  friend struct core::Access;
  explicit Tower(std::shared_ptr<const core::Tower> tower) : tower_(std::move(tower)) {}

  std::shared_ptr<const core::Tower> tower_;
};

// The operands of an operation must come from one Tower, or from copies of it.
// An element stays in whichever representation made it, so a chain of products converts nothing.
class Element {
 public:
  const Tower& tower() const { return tower_; }

  std::string Print(const PrintOptions& options = {}) const;
  Coefficients Pack(Representation representation = Representation::kTriangular) const;
  // Throws Reason::kType unless it depends on chosen roots alone.
  Algebraic algebraic() const;

  // Throws kDivisionByZero or kZeroDivisor unless the element is a unit.
  Element Inverse() const;
  Element Power(std::int64_t exponent) const;

  friend Element operator+(const Element& a, const Element& b);
  friend Element operator-(const Element& a, const Element& b);
  friend Element operator-(const Element& a);
  friend Element operator*(const Element& a, const Element& b);
  friend bool operator==(const Element& a, const Element& b);

 private:
  friend struct core::Access;
  Element(Tower tower, std::shared_ptr<const core::ElementState> state)
      : tower_(std::move(tower)), state_(std::move(state)) {}

  Tower tower_;
  std::shared_ptr<const core::ElementState> state_;
};

// A second tower that is isomorphic to a given one.
struct Presentation {
  Tower tower;                    // Its roots are T, or T1, T2, ...
  std::vector<Block> blocks;      // The levels of the given tower that each of them generates.
  std::vector<Element> elements;  // Each of its roots, in the given tower.
  std::vector<Element> roots;     // Each root of the given tower, in it.
};

// The products a[i] * b[i]. Faster than one at a time, and shared among the Scope's threads.
std::vector<Element> Multiply(std::span<const Element> a, std::span<const Element> b, Use use);

}  // namespace belvedere
