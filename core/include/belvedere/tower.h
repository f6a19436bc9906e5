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

#include "belvedere/error.h"

namespace belvedere {

namespace core {
class Tower;
class ElementState;
struct Access;
}  // namespace core

// Text in the language, in UTF-8, with the name that positions in errors give it.
struct Source {
  std::string name;
  std::string text;
};

// How products are computed. A plan changes speed, never a value.
enum class Plan {
  kAuto,         // Follows the work: precomputes once that has become worth its cost.
  kPlain,        // Level by level, as declared.
  kAccelerated,  // In the accelerated representation.
  kPrimitive,    // In the primitive representation.
};

// A basis of monomials over K. None of them depends on the plan.
enum class Representation {
  kTriangular,   // In the roots.
  kAccelerated,  // In T1, T2, ..., each of which generates a run of levels.
  kPrimitive,    // In T, which generates the tower.
};

// A vector over K, as little-endian integers of `width` bytes each.
// Over GF(p) they are unsigned and below p, and there is no denominator. Over Q they are numerators
// in two's complement, over one unsigned denominator of any length, where empty means 1.
// The first variable varies fastest. On input, zeros at the end may be left out.
struct Coefficients {
  std::size_t width = 0;
  std::string data;
  std::string denominator;
};

struct PrintOptions {
  Representation representation = Representation::kTriangular;
  bool signed_residues = false;  // In (-p/2, p/2] rather than [0, p).
  std::string variable = "T";    // The name of T, and the stem of T1, T2, ...
};

// The work that is expected of a tower.
struct Workload {
  std::uint64_t one_shot_products = 0;  // Operands and result are in the triangular representation.
  std::uint64_t stored_products = 0;    // Results are operands of later products.
};

// A run of levels that is treated as one.
struct Block {
  std::size_t first_level = 0;
  std::size_t level_count = 0;
  std::size_t degree = 0;
};

// The planner's choice for a workload. The figures are estimates, not measurements.
struct PlanReport {
  std::vector<Block> blocks;
  std::uint64_t memory_bytes = 0;
  double setup_seconds = 0;
  double product_seconds = 0;
  double conversion_seconds = 0;
};

class Element;
struct Presentation;

// Gives the value of a name that is not a root, or nothing if there is none.
using Names = std::function<std::optional<Element>(std::string_view name)>;

class Tower {
 public:
  // Reads a `field` statement and `root` statements.
  static Tower Parse(const Source& source, Plan plan = Plan::kAuto);
  // The tower with no levels. The characteristic is in decimal: a prime, or 0 for Q.
  static Tower Over(std::string_view characteristic, Plan plan = Plan::kAuto);
  // Adjoins a root of a polynomial of the given degree, whose leading coefficient is a unit.
  // `polynomial` lists its coefficients from the constant up, each a triangular element.
  Tower Extend(std::string_view root, std::size_t degree, const Coefficients& polynomial) const;

  std::string characteristic() const;
  Plan plan() const;
  std::size_t height() const;  // The number of levels, which count from 0.
  std::size_t degree() const;  // The dimension over K.
  const std::string& root(std::size_t level) const;
  std::size_t degree(std::size_t level) const;
  // The monic, reduced polynomial of a level: as text, and in the form that Extend takes.
  std::string PrintLevel(std::size_t level, const PrintOptions& options = {}) const;
  Coefficients PackLevel(std::size_t level) const;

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

// What will become of a result.
enum class Use {
  kStored,   // It takes part in further arithmetic.
  kOneShot,  // It is printed or packed in the triangular representation.
};

// The products a[i] * b[i]. Faster than one at a time, and shared among the Scope's threads.
std::vector<Element> Multiply(std::span<const Element> a, std::span<const Element> b, Use use);

}  // namespace belvedere
