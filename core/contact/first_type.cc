#include "core/contact/first_type.h"

#include <algorithm>
#include <utility>

#include "core/base/context.h"

namespace belvedere::core::contact {

FirstType::FirstType(const Algebra& base, std::span<const Level> levels, PrimitiveValued initial,
                     Weight precision)
    : base_(base.With(initial.variable)), modulus_(std::move(initial.minimal_polynomial)) {
  const Field& field = modulus_.field();
  const Variable& t = initial.variable;
  const std::size_t degree = modulus_.Degree(t);
  const Sum top_power = TabulateBackward(base, levels, initial.element, precision);

  // Invariant: the generators and the modulus are right to the relative precision `known`. Initial
  // forms are right to the weight of T, since any two weights differ by a multiple of that.
  std::vector<Sum>& generators = initial.generators;
  for (Weight known = std::min(t.weight, precision);; known = std::min(2 * known, precision)) {
    TabulateForward(levels, generators, known);
    if (known == precision) break;
    // What to add to a polynomial in T so that its value at the element is the one wanted.
    const auto correction = [&](const Sum& polynomial, const Sum& wanted, Weight valuation) {
      const Weight bound = valuation + std::min(2 * known, precision);
      return Apply(forward_, wanted.Below(bound) - Apply(backward_, polynomial, bound), bound);
    };
    for (std::size_t k = 0; k < levels.size(); ++k) {
      const Term root = Term::Power(levels[k].variable, 1);
      generators[k] = generators[k] + correction(generators[k], Sum::Of(field, root), root.weight);
    }
    // T^d less the modulus must have the value of T^d.
    modulus_ = modulus_ - correction(-modulus_.Digits(t, 0, degree), top_power, t.WeightOf(degree));
  }
}

Sum FirstType::TabulateBackward(const Algebra& base, std::span<const Level> levels,
                                const Sum& element, Weight precision) {
  const Variable& t = base_.variable();
  // The run as it stands. Its levels may carry into one another, but the last does not carry.
  Algebra run = base.With(levels[0].variable);
  for (std::size_t k = 0; k < levels.size(); ++k) {
    const bool inner = k + 1 < levels.size();
    const Variable next = inner ? levels[k + 1].variable : Variable{t.end()};
    const bool carries = inner && next.weight - levels[k].valuation() < precision;
    run = run.Extend(levels[k].polynomial, precision, carries, next);
  }
  backward_.frame = run.frame();
  Sum power = Sum::Of(modulus_.field(), {});
  for (std::size_t k = 0, degree = modulus_.Degree(t); k < degree; ++k) {
    backward_.monomials.push_back(Term::Power(t, k));
    backward_.images.push_back(power);
    power = run.Multiply(power, element, t.WeightOf(k + 1) + precision);
  }
  return power;
}

void FirstType::TabulateForward(std::span<const Level> levels, const std::vector<Sum>& generators,
                                Weight precision) {
  const Algebra merged = base_.Extend(modulus_, precision, false, {base_.variable().end()});
  forward_ = {base_.frame(), {Term()}, {Sum::Of(modulus_.field(), {})}};
  for (std::size_t k = 0; k < levels.size(); ++k) {
    // The table has the m monomials below variable k. Entry m + i is entry i times that variable.
    const std::size_t count = forward_.images.size() * (levels[k].degree - 1);
    for (std::size_t i = 0; i < count; ++i) {
      const Term monomial = forward_.monomials[i] * Term::Power(levels[k].variable, 1);
      forward_.monomials.push_back(monomial);
      forward_.images.push_back(
          merged.Multiply(forward_.images[i], generators[k], monomial.weight + precision));
    }
  }
}

Sum FirstType::Apply(const Table& table, const Sum& a, Weight bound) const {
  // Sorts the terms by their monomial in the run. The field of T covers those of all its variables.
  const Variable& run = base_.variable();
  const MemoryCharge memory(2 * a.size() * sizeof(std::size_t));
  std::vector<std::pair<Key, std::size_t>> order;
  order.reserve(a.size());
  for (std::size_t i = 0; i < a.size(); ++i)
    order.emplace_back(Key{run.ExponentIn(a[i].key)} << run.shift, i);
  std::ranges::sort(order);

  // The coefficient of each such monomial, a batch, multiplies its image.
  Total total(a.field());
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    while (last < order.size() && order[last].first == order[first].first) ++last;
    const auto monomial =
        std::ranges::lower_bound(table.monomials, order[first].first, {}, &Term::key);
    BELVEDERE_ASSERT(monomial != table.monomials.end() && monomial->key == order[first].first);
    Sum coefficient(a.field(), last - first);
    for (std::size_t at = first; at < last; ++at)
      coefficient.Push(a[order[at].second] / *monomial, a.coefficient(order[at].second));
    total.Add(
        Product(table.frame, coefficient, table.images[monomial - table.monomials.begin()], bound));
  }
  return base_.Reduce(std::move(total).Finish(), bound);
}

}  // namespace belvedere::core::contact
