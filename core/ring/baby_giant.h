// Evaluation of polynomials at a point of a ring by baby steps and giant steps ("Accelerated tower
// arithmetic", algorithms 3.1 and 3.2).
//
// Each monomial is the product of one of P *baby steps* and one of Q *giant steps*; in one variable
// these are x^i for i < P, and x^(P j). The coefficients of a polynomial form a Q x P matrix, and
// its product with the coordinates of the baby steps gives Q elements v_j (the paper's R = M N,
// transposed). The value is the sum of the v_j times the giant steps.
//
// For n coefficients, the steps cost P + Q = O(sqrt n) products in the ring, once. Each polynomial
// then costs that matrix product and a sum of Q products.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/ring/matrix.h"

namespace belvedere::core {

// A coordinate of the point, and the bound on the degree in its variable.
struct Variable {
  Vector value;
  std::size_t degree;
};

// About 2 sqrt(degree), where the paper takes sqrt(degree). A baby step is paid for once, and a
// giant step at each evaluation.
std::size_t BabySteps(std::size_t degree);

// The monomials in the variables, the first varying fastest.
Vector Monomials(const Ring& ring, std::span<const Variable> variables);

// Evaluates any number of polynomials over `scalars`, a ring in the chain below `ring`. Their
// coefficients are in the order of Monomials. It must not outlive the rings.
class Evaluator {
 public:
  // With about `babies` baby steps.
  Evaluator(const Ring& ring, const Ring& scalars, std::span<const Variable> variables,
            std::size_t babies);
  // In one variable x, from x^0 ... x^(p-1) and from x^0, x^p, x^2p, ..., enough for the degree.
  // With a baby step for every monomial there are no giant steps, and the monomials may be any.
  Evaluator(const Ring& ring, const Ring& scalars, Vector babies, const Vector& giants,
            std::size_t degree);

  // `out` does not overlap the polynomials.
  void Evaluate(Ptr out, ConstPtr polynomials, std::size_t count) const;

  // The bytes up to which baby steps and giant steps keep their transforms.
  static constexpr double kBabyBytes = 256e6;
  static constexpr double kGiantBytes = 32e6;

 private:
  void Keep(Vector babies, Vector giants);

  const Ring* ring_;
  const Ring* scalars_;
  // A polynomial is `runs_` runs of `run_` coefficients. A run goes through the variables up to the
  // one that baby steps and giant steps share, and is padded to a multiple of the baby steps.
  std::size_t runs_ = 1;
  std::size_t run_ = 1;
  std::size_t baby_count_ = 1;         // P.
  std::size_t giant_count_ = 1;        // Q.
  std::optional<FixedMatrix> babies_;  // Over the scalars: a row for each baby step.
  std::optional<FixedMatrix> giants_;  // Over the ring: one column. Empty if Q is 1.
};

// One polynomial over `scalars` at one point.
Vector Evaluate(const Ring& ring, const Ring& scalars, const Vector& polynomial,
                const Vector& point);

}  // namespace belvedere::core
