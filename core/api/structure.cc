#include "belvedere/structure.h"

#include "access.h"
#include "core/algebra/invariants.h"
#include "core/directed/factorization.h"
#include "core/format/printer.h"
#include "core/lang/run/value_printer.h"
#include "core/lang/syntax/scanner.h"

namespace belvedere {
namespace {

using core::Access;

Element Scalar(const core::Element& c) { return Access::Wrap(Access::Wrap(c.tower()), c); }

}  // namespace

std::size_t MonicPolynomial::degree() const { return polynomial_->length() - 1; }

std::string MonicPolynomial::Print(const PrintOptions& options) const {
  core::lang::CheckName(options.variable);
  return core::lang::Print(core::lang::Value(*polynomial_), polynomial_->tower(), options.variable,
                           {.signed_residues = options.signed_residues});
}

Coefficients MonicPolynomial::Pack() const {
  return polynomial_->tower()->field().Pack(polynomial_->coefficients().data(),
                                            polynomial_->length());
}

Element Trace(const Element& a) {
  return Scalar(core::Trace(*Access::Unwrap(a.tower()), Access::Unwrap(a)));
}

Element Norm(const Element& a) {
  return Scalar(core::Norm(*Access::Unwrap(a.tower()), Access::Unwrap(a)));
}

MonicPolynomial CharacteristicPolynomial(const Element& a) {
  return Access::Wrap(
      core::CharacteristicPolynomial(*Access::Unwrap(a.tower()), Access::Unwrap(a)));
}

MonicPolynomial MinimalPolynomial(const Element& a) {
  return Access::Wrap(core::MinimalPolynomial(Access::Unwrap(a)));
}

Factorization::Factorization(const Tower& tower)
    : tower_(tower),
      factorization_(std::make_shared<const core::TowerFactorization>(Access::Unwrap(tower))) {
  std::vector<Tower> fields;
  for (const core::TowerPtr& field : factorization_->fields())
    fields.push_back(Access::Wrap(field));
  fields_ = std::make_shared<const std::vector<Tower>>(std::move(fields));
}

std::vector<Element> Factorization::Reduce(const Element& a) const {
  std::vector<Element> images;
  for (const core::Element& image : factorization_->Reduce(Access::Unwrap(a, tower_))) {
    images.push_back(Access::Wrap(fields()[images.size()], image));
  }
  return images;
}

Element Factorization::Recombine(std::span<const Element> images) const {
  if (images.size() != fields().size()) {
    throw Error(Reason::kInvalidArgument, "the tower has " + std::to_string(fields().size()) +
                                              " fields, and there are " +
                                              std::to_string(images.size()) + " images");
  }
  std::vector<core::Element> unwrapped;
  unwrapped.reserve(images.size());
  for (std::size_t i = 0; i < images.size(); ++i)
    unwrapped.push_back(Access::Unwrap(images[i], fields()[i]));
  return Access::Wrap(tower_, factorization_->Recombine(unwrapped));
}

}  // namespace belvedere
