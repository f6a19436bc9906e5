#include "core/ring/baby_giant.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/context.h"

namespace belvedere::core {

std::size_t BabySteps(std::size_t degree) {
  return std::min(degree,
                  static_cast<std::size_t>(std::ceil(2 * std::sqrt(static_cast<double>(degree)))));
}

Vector Monomials(const Ring& ring, std::span<const Variable> variables) {
  const std::size_t d = ring.dimension();
  std::size_t total = 1;
  for (const Variable& x : variables) total *= x.degree;
  Vector monomials = ring.Zero(total);
  ring.field().SetOne(monomials.data());
  std::size_t known = 1;  // The monomials in the variables before x.
  for (const Variable& x : variables) {
    if (x.degree > 1) ring.field().Copy(monomials + known * d, x.value.data(), d);
    // Invariant: the monomials of degree below `done` in x are written. Each round multiplies up to
    // all of them by x^done, which is transformed only once.
    for (std::size_t done = 1; done < x.degree;) {
      Poll();
      const Ptr power = monomials + done * known * d;
      if (done > 1) ring.Multiply(power, monomials + (done - 1) * known * d, x.value.data());
      const std::size_t batch = std::min(done, x.degree - done);
      Scale(ring, power + d, monomials + d, batch * known - 1, power);
      done += batch;
    }
    known *= x.degree;
  }
  return monomials;
}

Evaluator::Evaluator(const Ring& ring, const Ring& scalars, std::span<const Variable> variables,
                     std::size_t babies)
    : ring_(&ring), scalars_(&scalars) {
  // The first variables make baby steps, and the last giant steps. The one between, the paper's
  // x_l, gives its powers below `steps` to the first, and the powers of x^steps to the second.
  std::vector<Variable> small;
  std::vector<Variable> large;
  for (const Variable& x : variables) {
    const std::size_t steps =
        large.empty() ? std::clamp<std::size_t>(babies / run_, 1, x.degree) : 1;
    (large.empty() ? run_ : runs_) *= x.degree;
    if (steps > 1) small.push_back({x.value, steps});
    if (steps < x.degree) {
      large.push_back(
          {Power(ring, x.value, Number::FromUnsigned(steps)), (x.degree + steps - 1) / steps});
    }
  }
  Keep(Monomials(ring, small), Monomials(ring, large));
}

Evaluator::Evaluator(const Ring& ring, const Ring& scalars, Vector babies, const Vector& giants,
                     std::size_t degree)
    : ring_(&ring), scalars_(&scalars), run_(degree) {
  const std::size_t count = ring.Count(babies);
  Keep(std::move(babies), Resize(ring, giants, (degree + count - 1) / count));
}

void Evaluator::Keep(Vector babies, Vector giants) {
  baby_count_ = ring_->Count(babies);
  giant_count_ = ring_->Count(giants);
  babies_.emplace(*scalars_, std::move(babies), baby_count_, kBabyBytes);
  if (giant_count_ > 1) giants_.emplace(*ring_, std::move(giants), giant_count_, kGiantBytes);
}

void Evaluator::Evaluate(Ptr out, ConstPtr polynomials, std::size_t count) const {
  const std::size_t s = scalars_->dimension();
  const std::size_t padded_run = baby_count_ * giant_count_ / runs_;
  BELVEDERE_ASSERT(padded_run >= run_ && padded_run * runs_ == baby_count_ * giant_count_);
  if (!giants_ && padded_run == run_) {
    babies_->Multiply(out, polynomials, count);
    return;
  }
  Vector padded = scalars_->Zero(runs_ * padded_run);
  Vector sums = ring_->Scratch(giant_count_);  // The v_j.
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t r = 0; r < runs_; ++r) {
      ring_->field().Copy(padded + r * padded_run * s, polynomials + (i * runs_ + r) * run_ * s,
                          run_ * s);
    }
    const Ptr value = out + i * ring_->dimension();
    babies_->Multiply(giants_ ? sums.data() : value, padded.data(), giant_count_);
    if (giants_) giants_->Multiply(value, sums.data(), 1);
  }
}

Vector Evaluate(const Ring& ring, const Ring& scalars, const Vector& polynomial,
                const Vector& point) {
  const std::size_t length = scalars.Count(polynomial);
  Vector value = ring.Zero();
  if (length == 0) return value;
  const Variable x{point, length};
  // For one evaluation both kinds of step cost the same, so there are about sqrt(length) of each.
  Evaluator(ring, scalars, {&x, 1}, (BabySteps(length) + 1) / 2)
      .Evaluate(value.data(), polynomial.data(), 1);
  return value;
}

}  // namespace belvedere::core
