#include "core/lang/run/root_table.h"

#include <utility>

#include "core/algebra/polynomials.h"

namespace belvedere::core::lang {

Element RootTable::Embed(const chosen::Algebraic& a, const Tower& ambient) {
  return EmbedAll({&a, 1}, ambient).front();
}

Polynomial RootTable::Embed(const chosen::Polynomial& f, const Tower& ambient) {
  return FromCoefficients(ambient, EmbedAll(f, ambient));
}

std::vector<Element> RootTable::EmbedAll(std::span<const chosen::Algebraic> numbers,
                                         const Tower& ambient) {
  const std::size_t height = ambient.chosen_height();
  if (!embedding_) embedding_.emplace(ambient.Prefix(height));
  std::vector<Element> elements;
  elements.reserve(numbers.size());
  for (const chosen::Algebraic& a : numbers) elements.push_back(embedding_->Express(a).Lower());
  TowerPtr field = embedding_->field();
  if (field->height() == height) return elements;
  // A number may lie in a field that its parts do not.
  embedding_.reset();
  for (const Element& element : elements) {
    if (element.tower()->height() > height) throw FieldTooSmall{std::move(field)};
  }
  return elements;
}

}  // namespace belvedere::core::lang
