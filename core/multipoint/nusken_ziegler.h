// The algorithm of Nüsken and Ziegler, without its randomness ("Faster multi-point evaluation over
// any field", algorithm 2.1), over finite fields.
//
// On a group of points, each coordinate is a polynomial in the separating form u, modulo the χ(u)
// that vanishes there. The inner monomials of a Cut are the baby steps, and the outer ones the
// giant steps. The polynomial is a matrix over K[u], which multiplies the baby steps of all groups
// in the transform domain. A sum of products with the giant steps leaves one polynomial in u for
// each group, whose values at the roots of χ are those wanted. In one variable there are no steps,
// and this is evaluation by subproduct trees.
//
// In the paper's steps, 1 is Choose, 2 to 4 are Prepare, 5 is PolynomialMatrix::Multiply, 6 is Join
// and 7 is PointTree::Evaluate. Step 6 does not reduce modulo χ, which the tree does anyway.
//
// Cost: for s terms of degree d in u, and N points in groups of about d, the matrix takes about
// s N / d products in K for each prime of its transforms, where direct evaluation takes s N.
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
    std::size_t main = 0;        // The variable that the form replaces.
    bool shifts = false;         // Whether the form is more than a coordinate.
    std::size_t group_size = 1;  // The most points in a group.
    Cut cut = {};                // Of the monomials, once u is their first variable.
    double setup = HUGE_VAL;     // For what depends on the points alone.
    double each = HUGE_VAL;      // For one polynomial after that.
    double bytes = 0;            // Of the set-up, if it is kept.
  };

  // The matrix outgrows the cache, so it is read once for a batch of this many groups.
  static constexpr std::size_t kGroupsInBatch = 8;

  // For groups of `size` points and a polynomial of `length` coefficients in u: the sums of step 5,
  // and those of step 6, whose operands from step 5 are not reduced.
  static ProductShape BabyShapeFor(std::size_t size, std::size_t length, std::size_t inner) {
    return ProductShape::Whole(size, length, inner);
  }
  static ProductShape GiantShapeFor(std::size_t size, std::size_t length, std::size_t outer) {
    return ProductShape::Whole(size + length - 1, size, outer);
  }

  // largest_fibre(v) is the most points that share a value of coordinate v. With `most_bytes` the
  // set-up is to be kept: its time counts for little, and plans that fit are preferred. The times
  // are infinite if no plan is possible.
  static Plan Choose(const Field& field, const Monomials& monomials, std::size_t points,
                     const std::function<std::size_t(std::size_t)>& largest_fibre,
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
    std::vector<PointTree> trees;  // For each group, on the values of u.
    std::vector<Spectrum> babies;  // The paper's V, transposed: a row for each group.
    std::vector<std::vector<RingConvolver::Operand>> giants;  // For each group.
  };

  const Ring& ring() const { return *separation_.form.ring; }
  ProductShape BabyShape() const;
  ProductShape GiantShape() const;
  std::size_t BatchCount() const;
  Batch Prepare(std::size_t index) const;
  // For the group whose tree is the last of the batch.
  void AddSteps(Batch& batch, const std::vector<std::size_t>& group) const;
  // The paper's Z, transposed: the coefficients in u of each entry, by inner and then outer
  // monomial. Nothing if the polynomial is not like the model.
  std::optional<std::vector<Vector>> Arrange(const SparsePolynomial& rewritten) const;
  // The sum of the products of a group's giant steps by its `sums` from step 5.
  Vector Join(const RingConvolver& convolver, ConstPtr sums,
              const std::vector<RingConvolver::Operand>& giants) const;

  const Points& points_;
  Plan plan_;
  Separation separation_;
  std::size_t group_size_ = 0;  // Of the largest group.
  std::size_t length_ = 1;      // The most coefficients in u.
  mpoly::MonomialIndex inner_;  // The baby steps,
  mpoly::MonomialIndex outer_;  // and the giant steps. None has u.
  MonomialProgram program_;
  std::vector<std::size_t> inner_steps_;  // The step of the program that gives each.
  std::vector<std::size_t> outer_steps_;
  std::vector<Batch> kept_;  // All the batches, or none.
};

}  // namespace belvedere::core::multipoint
