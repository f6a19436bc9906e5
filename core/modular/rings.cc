#include "core/modular/rings.h"

#include <memory>
#include <utility>

#include "core/modular/elements.h"
#include "core/modular/euclid.h"
#include "core/modular/invariants.h"
#include "core/modular/products.h"
#include "core/ring/extension.h"
#include "core/ring/inverse.h"
#include "core/ring/shortcuts.h"

namespace belvedere::core::modular {
namespace {

class ModularShortcuts final : public Shortcuts {
 public:
  ModularShortcuts(const Ring& ring, const Model* base, Plan plan) : model_(ring, base, plan) {}

  const Model& model() const { return model_; }

  RingPtr Extend(const RingPtr& base, const Vector& modulus) const override;

  std::optional<Vector> MultiplyPolynomials(ConstPtr a, std::size_t na, ConstPtr b,
                                            std::size_t nb) const override {
    return modular::MultiplyPolynomials(model_, a, na, b, nb);
  }

  std::optional<Vector> MultiplyMatrices(ConstPtr a, ConstPtr b, std::size_t rows,
                                         std::size_t inner, std::size_t columns) const override {
    return modular::MultiplyMatrices(model_, a, b, rows, inner, columns);
  }

  std::optional<QuotientAndRemainder> Divide(const Vector& a, const Vector& monic) const override {
    return modular::Divide(model_, a, monic);
  }

  std::optional<LowestTerms> ReduceFraction(const Vector& a, const Vector& f, const PivotTest& test,
                                            Wanted wanted) const override {
    const Ring& ring = model_.ring();
    // With f monic, zeros at the end of `a` change nothing but the bounds.
    const Vector trimmed =
        Resize(ring, a, std::max<std::size_t>(ring.Support(a.data(), ring.Count(a)), 1));
    LowestTerms terms;
    if (wanted == Wanted::kResultant || wanted == Wanted::kInverseAndResultant) {
      std::optional<Vector> resultant = Resultant(model_, trimmed, f, test);
      if (!resultant) return std::nullopt;
      terms.resultant = std::move(*resultant);
      if (wanted == Wanted::kResultant) return terms;
    }
    std::optional<CommonFactor> common = modular::Gcd(model_, trimmed, f, test);
    if (!common) return std::nullopt;
    terms.denominator = std::move(common->f_cofactor);
    if (wanted == Wanted::kDenominator || ring.Count(terms.denominator) == 1) return terms;
    std::optional<Cofactors> cofactors =
        BezoutCofactors(model_, common->a_cofactor, terms.denominator, test, false);
    if (!cofactors) return std::nullopt;
    terms.inverse = std::move(cofactors->u);
    return terms;
  }

  std::optional<Vector> Gcd(const Vector& a, const Vector& f,
                            const PivotTest& test) const override {
    std::optional<CommonFactor> common = modular::Gcd(model_, a, f, test);
    if (!common) return std::nullopt;
    return std::move(common->gcd);
  }

  std::optional<Vector> CharacteristicPolynomial(const Ring& scalars,
                                                 const Vector& x) const override {
    return modular::CharacteristicPolynomial(model_, scalars, x);
  }

  std::optional<Vector> MinimalPolynomial(const Vector& x) const override {
    return modular::MinimalPolynomial(model_, x);
  }

 private:
  Model model_;
};

class Rationals final : public Ring {
 public:
  Rationals(FieldPtr field, Plan plan) : Ring(std::move(field)), shortcuts_(*this, nullptr, plan) {}

  const Shortcuts* shortcuts() const override { return &shortcuts_; }

 private:
  ModularShortcuts shortcuts_;
};

class RationalExtension final : public Extension {
 public:
  RationalExtension(const RingPtr& base, const Vector& modulus, const Model& below)
      : Extension(base, modulus), shortcuts_(*this, &below, below.plan()) {}

  const Shortcuts* shortcuts() const override { return &shortcuts_; }

  void Multiply(Ptr out, ConstPtr a, ConstPtr b) const override {
    const std::optional<Vector> product =
        MultiplyElements(shortcuts_.model(), a, b,
                         [this](Ptr to, ConstPtr x, ConstPtr y) { Extension::Multiply(to, x, y); });
    product ? field().Copy(out, product->data(), dimension()) : Extension::Multiply(out, a, b);
  }

  bool ProvesUnit(ConstPtr a) const override { return modular::ProvesUnit(shortcuts_.model(), a); }

  std::optional<Vector> Invert(ConstPtr a) const override {
    // The norm of a quadratic level halves the dimension as it doubles the coefficients.
    if (&Subring(a) != this || degree() == 2) return Extension::Invert(a);
    if (std::optional<Vector> inverse = GuessInverse(shortcuts_.model(), a)) return inverse;
    // It is hardly a unit. A common factor with the modulus proves that, and is far shorter than
    // the cofactor that Euclid's algorithm would go on to.
    try {
      if (base()->Count(core::Gcd(*base(), Copy(a), modulus(), StrictPivots(*base()))) > 1)
        return std::nullopt;
    } catch (const NonUnitPivot&) {
      return InvertByMinimalPolynomial(*this, a);
    }
    return Extension::Invert(a);
  }

 private:
  ModularShortcuts shortcuts_;
};

RingPtr ModularShortcuts::Extend(const RingPtr& base, const Vector& modulus) const {
  BELVEDERE_ASSERT(base.get() == &model_.ring());
  return std::make_shared<const RationalExtension>(base, modulus, model_);
}

}  // namespace

RingPtr NewGround(FieldPtr field, Plan plan) {
  if (field->is_rational()) return std::make_shared<const Rationals>(std::move(field), plan);
  return std::make_shared<const Ring>(std::move(field));
}

const Model* ModelOf(const Ring& ring) {
  const auto* shortcuts = dynamic_cast<const ModularShortcuts*>(ring.shortcuts());
  return shortcuts != nullptr ? &shortcuts->model() : nullptr;
}

}  // namespace belvedere::core::modular
