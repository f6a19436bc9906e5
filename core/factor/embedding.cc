#include "core/factor/embedding.h"

#include "core/ring/product.h"

namespace belvedere::core::factor {

Embedding::Embedding(const Ring& field, const Place& place)
    : field_(field), residues_(place.prime, 1) {
  for (const std::uint64_t root : place.roots) roots_.push_back(Number::FromUnsigned(root));
  LiftLevels(field);
}

void Embedding::Lift(std::size_t exponent) {
  residues_ = PrimePowerRing(residues_.prime(), exponent);
  CheckVectorBits(static_cast<double>(residues_.modulus().bits()), field_.dimension());
  LiftLevels(field_);
}

std::size_t Embedding::LiftLevels(const Ring& level) {
  if (level.base() == nullptr) {
    monomials_ = level.One();
    return 0;
  }
  const std::size_t index = LiftLevels(*level.base());
  const Vector modulus = Image(level.modulus());
  Number& root = roots_[index];
  while (true) {
    Number value;
    Number slope;
    for (std::size_t k = modulus.size(); k-- > 0;) {
      slope = residues_.Multiply(slope, root) + value;
      value = residues_.Multiply(value, root) + level.field().Get(modulus + k);
    }
    if (residues_.Reduce(value).sign() == 0) break;
    root = residues_.Reduce(root - residues_.Multiply(value, residues_.Invert(slope)));
  }
  const std::size_t below = monomials_.size();
  monomials_ = Resize(level, monomials_, 1);
  residues_.Scale(monomials_ + below, monomials_.data(), level.dimension() - below, root);
  return index + 1;
}

Vector Embedding::Image(const Vector& elements) const {
  const Field& rationals = field_.field();
  const Cleared cleared(rationals, elements);
  Vector image(rationals, elements.size() / monomials_.size());
  rationals.MultiplyMatrices(image.data(), cleared.integers.data(), monomials_.data(), image.size(),
                             monomials_.size(), 1);
  residues_.Scale(image.data(), image.data(), image.size(), residues_.Invert(cleared.denominator));
  return image;
}

}  // namespace belvedere::core::factor
