// The algorithm of Nüsken and Ziegler, without its randomness ("Faster multi-point evaluation over
// any field", algorithm 2.1), over finite fields.
//
// On a group of points, each coordinate is a polynomial in the separating form u, modulo the χ(u)
// that vanishes there. The inner monomials of a Cut are the baby steps, and the outer ones the
// giant steps. The polynomial is a matrix over K[u], which multiplies the baby steps of all groups
// in the transform domain. A sum of products with the giant steps leaves one polynomial in u for
// each group. In one variable there are no steps, and this is evaluation by subproduct trees.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "core/multipoint/cut.h"
#include "core/multipoint/monomial_program.h"
#include "core/multipoint/point_tree.h"
#include "core/multipoint/separation.h"

namespace belvedere::core::multipoint {

class NuskenZiegler {
 public:
  // How to go about it, from shapes alone. Times are in nanoseconds.
  struct Plan {
    std::size_t main = 0;  // The variable that the form replaces.
    bool shifts = false;   // Whether the form is more than a coordinate.
    std::size_t group_size = 1;
    Cut cut = {};
    double setup = HUGE_VAL;  // Depends on the points alone.
    double each = HUGE_VAL;   // For one polynomial after that.
    double bytes = 0;         // That the set-up makes.
  };

  // `fibre` gives the most points that share a value of a coordinate. If the set-up is to be kept,
  // it counts for little, and must fit in `most_bytes`.
  static Plan Choose(const Field& field, const Monomials& monomials, std::size_t points,
                     const std::function<std::size_t(std::size_t)>& fibre,
                     std::optional<double> most_bytes);

  // For distinct points, which must outlive this, and polynomials like `model`. If `keep` is false,
  // each evaluation repeats most of the set-up, a few groups at a time.
  NuskenZiegler(const RingPtr& ground, const Points& points, const SparsePolynomial& model,
                const Plan& plan, bool keep);

  const Plan& plan() const { return plan_; }
  const Form& form() const { return separation_.form; }

  // Nothing if f is not like the model: it needs a step that the model did not, or is longer in u.
  std::optional<Vector> Evaluate(const SparsePolynomial& f) const;

 private:
  // What depends on the points alone, for a few groups.
  struct Batch {
    std::vector<PointTree> trees;
    std::vector<Spectrum> babies;  // Of each group in turn.
    std::vector<std::vector<RingConvolver::Operand>> giants;
  };

  const Ring& ring() const { return *separation_.form.ring; }
  ProductShape BabyShape() const;
  ProductShape GiantShape() const;
  std::size_t BatchCount() const;
  Batch Prepare(std::size_t index) const;
  void AddSteps(Batch& batch, const std::vector<std::size_t>& group) const;
  // The coefficients in u of each entry of the matrix, by inner and then outer monomial.
  std::optional<std::vector<Vector>> Arrange(const SparsePolynomial& rewritten) const;

  const Points& points_;
  Plan plan_;
  Separation separation_;
  std::size_t group_size_ = 0;
  std::size_t length_ = 1;  // In u.
  mpoly::MonomialIndex inner_;
  mpoly::MonomialIndex outer_;
  MonomialProgram program_;
  std::vector<std::size_t> inner_steps_;
  std::vector<std::size_t> outer_steps_;
  std::vector<Batch> kept_;
};

}  // namespace belvedere::core::multipoint
