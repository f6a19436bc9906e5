#include "core/accel/kronecker_block.h"

#include <memory>
#include <utility>

#include "core/base/lazy.h"
#include "core/ring/euclid.h"
#include "core/ring/extension.h"
#include "core/ring/traces.h"

namespace belvedere::core {
namespace {

class KroneckerForm {
 public:
  // `levels` has the levels of the block, each alone, above the parent's ring.
  KroneckerForm(ChartPtr levels, const ChartPtr& parent, const Vector& x)
      : levels_(std::move(levels)),
        merged_(NewExtension(parent->shared_ring(),
                             CharacteristicPolynomial(levels_->ring(), parent->ring(), x))),
        powers_(levels_->ring(), parent->ring(), x, BabySteps(merged_->degree()),
                merged_->degree()),
        numerator_of_one_(powers_.Numerators(levels_->ring().One(), merged_->modulus())) {}

  // The parent's ring modulo the characteristic polynomial of x.
  const RingPtr& merged() const { return merged_; }

  // The test of Parametrization::Find, with the same pivots: x generates the block if n_1 is prime
  // to that polynomial.
  bool ProvesPrimitive() const {
    const Ring& scalars = *merged_->base();
    try {
      return scalars.Count(
                 Gcd(scalars, numerator_of_one_, merged_->modulus(), StrictPivots(scalars))) == 1;
    } catch (const NonUnitPivot&) {
      return false;
    }
  }

  void Forward(Ptr out, ConstPtr elements, std::size_t count) const {
    const Vector& inverse =
        inverse_.Get([&] { return merged_->Invert(numerator_of_one_.data()).value(); });
    // One at a time, since the projections of many at once would take much memory.
    const std::size_t d = merged_->dimension();
    for (std::size_t at = 0; at < count * d; at += d) {
      const Vector numerator = powers_.Numerators(merged_->Copy(elements + at), merged_->modulus());
      merged_->Multiply(out + at, numerator.data(), inverse.data());
    }
  }

  void Backward(Ptr out, ConstPtr elements, std::size_t count) const {
    const Field& field = merged_->field();
    const std::size_t d = merged_->dimension();
    for (std::size_t at = 0; at < count * d; at += d)
      field.Copy(out + at, powers_.Evaluate(merged_->Copy(elements + at)).data(), d);
  }

 private:
  ChartPtr levels_;
  RingPtr merged_;
  Powers powers_;
  Vector numerator_of_one_;
  Lazy<Vector> inverse_;  // Of that, in the merged ring.
};

}  // namespace

ChartPtr KroneckerBlock(const Atlas& atlas, const ChartPtr& parent, const Vector& element) {
  const ChartPtr& levels =
      atlas.Get(parent->cuts() | (PlainCuts(atlas.height()) & ~PlainCuts(parent->height())));
  const auto form =
      std::make_shared<const KroneckerForm>(levels, parent, levels->FromTriangular(element));
  if (!form->ProvesPrimitive()) return nullptr;
  return std::make_shared<const Chart>(
      parent, atlas.height(), form->merged(),
      Chart::Conversion{
          nullptr, [form](Ptr out, ConstPtr a, std::size_t count) { form->Forward(out, a, count); },
          [form](Ptr out, ConstPtr a, std::size_t count) { form->Backward(out, a, count); }});
}

}  // namespace belvedere::core
