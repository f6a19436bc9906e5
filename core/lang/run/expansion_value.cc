// A monomial whose exponents are below the degrees of their levels is *reduced*: it is one of the
// triangular basis, so its term is one addition at a known place. Any other monomial is a reduced
// one times an *excess*, in which each exponent is a multiple of its level's degree. Terms with one
// excess are summed first, and multiplied by it once. With no excess the time is linear.
#include "core/lang/run/expansion_value.h"

#include <algorithm>
#include <cstddef>
#include <map>
#include <utility>

#include "core/base/context.h"

namespace belvedere::core::lang {
namespace {

using Monomial = std::vector<Expansion::Factor>;

// A reduced monomial: the index of a triangular coordinate, in the coefficient of X^power.
struct Place {
  std::size_t index = 0;
  std::size_t power = 0;
  std::size_t height = 0;  // The highest level that occurs in it.
};

// Terms whose monomials are reduced.
class Group {
 public:
  void Add(const Number& coefficient, const Place& place) {
    terms_.emplace_back(&coefficient, place);
    degree_ = std::max(degree_, place.power);
    height_ = std::max(height_, place.height);
  }

  Value Sum(const Tower& ambient, bool is_polynomial, Meter& meter) const {
    CheckLimit(static_cast<double>(degree_), &Limits::max_degree, "the degree of a polynomial");
    const Field& field = ambient.field();
    TowerPtr tower = ambient.Prefix(height_);
    Vector sum(field, (degree_ + 1) * tower->degree());
    meter.Charge(sum.size() / kWordsPerStep);
    Vector scalar(field, 1);
    for (const auto& [coefficient, place] : terms_) {
      meter.Charge(1 + Words(*coefficient) / kWordsPerStep);
      BELVEDERE_ASSERT(place.index < tower->degree());
      const Ptr coordinate = sum + (place.power * tower->degree() + place.index);
      field.Set(scalar.data(), *coefficient);
      field.Add(coordinate, coordinate, scalar.data(), 1);
    }
    return is_polynomial ? Value(Polynomial(std::move(tower), std::move(sum)))
                         : Value(Element(std::move(tower), std::move(sum)));
  }

 private:
  std::vector<std::pair<const Number*, Place>> terms_;
  std::size_t degree_ = 0;  // The largest power and height of their places.
  std::size_t height_ = 0;
};

// Multiplies a reduced monomial by a factor. What does not fit its level goes to `excess`.
void Distribute(const Expansion::Factor& factor, const std::vector<const Tower*>& levels,
                Place& place, Monomial& excess) {
  if (factor.level == Expansion::kIndeterminate) {
    place.power = factor.exponent;
    return;
  }
  const Tower& level = *levels[factor.level - 1];
  std::uint32_t exponent = factor.exponent;
  if (exponent * level.parent()->degree() >= level.degree()) {
    exponent %= level.level_degree();
    excess.push_back({factor.level, factor.exponent - exponent});
  }
  if (exponent == 0) return;
  place.index += exponent * level.parent()->degree();
  place.height = std::max(place.height, level.height());
}

}  // namespace

Value Evaluate(const Expansion& expansion, Operators& operators) {
  const TowerPtr ambient = operators.reading().ambient();
  // As the compiler counts them.
  std::vector<const Tower*> levels = ambient->Levels();
  const auto added =
      levels.begin() + static_cast<std::ptrdiff_t>(operators.roots().given_chosen_levels());
  levels.erase(added, added + static_cast<std::ptrdiff_t>(operators.roots().added_levels()));
  Group reduced;
  std::map<Monomial, Group> multiples;  // By their excess.
  Monomial excess;
  std::size_t next = 0;  // Of the factors.
  for (const Expansion::Term& term : expansion.terms) {
    Place place;
    excess.clear();
    for (; next < term.end; ++next) Distribute(expansion.factors[next], levels, place, excess);
    if (term.coefficient.sign() == 0) continue;
    std::ranges::sort(excess);
    (excess.empty() ? reduced : multiples[excess]).Add(term.coefficient, place);
  }
  operators.meter().Charge(expansion.factors.size());

  Value sum = reduced.Sum(*ambient, expansion.is_polynomial, operators.meter());
  for (const auto& [monomial, group] : multiples) {
    Value product(Number(1));
    for (const Expansion::Factor& factor : monomial) {
      const Value root(operators.reading().Root(operators.roots().HeightOf(factor.level)));
      const Value power = operators.Apply(Operator::kPower, root, Value(Number(factor.exponent)));
      product = operators.Apply(Operator::kMultiply, std::move(product), power);
    }
    product = operators.Apply(Operator::kMultiply, std::move(product),
                              group.Sum(*ambient, expansion.is_polynomial, operators.meter()));
    sum = operators.Apply(Operator::kAdd, std::move(sum), product);
  }
  return sum;
}

}  // namespace belvedere::core::lang
