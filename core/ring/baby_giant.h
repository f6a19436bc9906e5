// Evaluation of polynomials at a point of a ring by baby steps and giant steps ("Accelerated tower
// arithmetic", algorithms 3.1 and 3.2).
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

// A good number of baby steps for a degree. Giant steps cost more each time, so there are fewer of
// them.
std::size_t BabySteps(std::size_t degree);

// The monomials in the variables, the first varying fastest.
Vector Monomials(const Ring& ring, std::span<const Variable> variables);

// Evaluates any number of polynomials over `scalars`, a ring in the chain below `ring`. One matrix
// product gives the combinations of the baby steps, and one sum of products joins them.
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
  // A polynomial is `runs_` runs of `run_` coefficients, each padded to a multiple of the baby
  // steps.
  std::size_t runs_ = 1;
  std::size_t run_ = 1;
  std::size_t baby_count_ = 1;
  std::size_t giant_count_ = 1;
  std::optional<FixedMatrix> babies_;
  std::optional<FixedMatrix> giants_;
};

// One polynomial over `scalars` at one point.
Vector Evaluate(const Ring& ring, const Ring& scalars, const Vector& polynomial,
                const Vector& point);

}  // namespace belvedere::core
