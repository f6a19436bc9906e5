// The plain values that the other headers pass around: texts, options, coordinates and reports.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace belvedere {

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
  // If not 0: decimals, with so many significant digits in each part, in place of exact values.
  // What depends on a root with no `near`, or lies over GF(p), throws Reason::kType.
  std::uint32_t digits = 0;
};

// What a root with no `near` stands for.
enum class Solutions {
  kAll,      // All its values at once, which a case gives as a tower.
  kReal,     // Each real value in turn, with a case for each solution.
  kComplex,  // Each complex value in turn.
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

// What will become of a result.
enum class Use {
  kStored,   // It takes part in further arithmetic.
  kOneShot,  // It is printed or packed in the triangular representation.
};

// Of a panoramic evaluation.
struct Statistics {
  std::uint64_t passes = 0;  // Runs of the program.
  std::uint64_t depth = 0;   // Their generations; at most 1 + log2(degree).
};

// How to read `2b3`.
enum class Dialect {
  // As the one of the others that makes sense. If both do, the text is refused, unless it has
  // Singular's labels: then it is taken as short, with a note.
  kAuto,
  kPlain,     // 2 times the variable b3.
  kSingular,  // Singular's short form: 2*b^3.
};

// A method changes speed, never a value.
enum class MultipointMethod {
  kAuto,           // Whichever a cost model expects to be the fastest.
  kDirect,         // Matrix products on blocks of points, or term by term.
  kNuskenZiegler,  // In one variable, this is a subproduct tree.
  kAmortized,      // Division by vanishing polynomials, down a tree of subsets of the points.
};

// How a run of contact levels is merged into one.
enum class FlatteningType {
  kTrivial,  // One level, as it is.
  kFirst,    // An algebraic extension, by a primitive-valued element.
  kSecond,   // Each level substituted into the next.
};

}  // namespace belvedere
