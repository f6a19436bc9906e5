#include "core/chosen/coordinates.h"

#include <numeric>
#include <optional>
#include <utility>

#include "core/chosen/sum.h"
#include "core/tower/substitution.h"

namespace belvedere::core::chosen {
namespace {

// Keeps the powers of the roots, as far as they are needed.
class Valuation {
 public:
  explicit Valuation(std::span<const Algebraic> roots) : roots_(roots), powers_(roots.size()) {}

  Algebraic Of(const Tower& tower, ConstPtr coordinates) {
    Sum sum;
    Add(sum, tower, coordinates, Number(1));
    return std::move(sum).Finish();
  }

 private:
  void Add(Sum& sum, const Tower& tower, ConstPtr coordinates, const Algebraic& multiplier) {
    const Field& field = tower.field();
    if (tower.height() == 0) {
      for (const auto& [monomial, c] : multiplier.terms())
        sum.Add(Term{monomial, c * field.Get(coordinates)});
      return;
    }
    const Tower& below = *tower.parent();
    for (std::size_t k = 0; k < tower.level_degree(); ++k) {
      const ConstPtr part = coordinates + k * below.degree();
      if (!field.IsZero(part, below.degree()))
        Add(sum, below, part, k == 0 ? multiplier : multiplier * PowerOfRoot(below.height(), k));
    }
  }

  const Algebraic& PowerOfRoot(std::size_t level, std::size_t exponent) {
    std::vector<Algebraic>& powers = powers_[level];
    if (powers.empty()) powers.emplace_back(Number(1));
    while (powers.size() <= exponent) powers.push_back(powers.back() * roots_[level]);
    return powers[exponent];
  }

  std::span<const Algebraic> roots_;
  std::vector<std::vector<Algebraic>> powers_;
};

}  // namespace

Algebraic ValueAt(const Element& a, std::span<const Algebraic> roots) {
  BELVEDERE_ASSERT(a.tower()->height() <= roots.size());
  return Valuation(roots).Of(*a.tower(), a.Triangular().data());
}

Polynomial ValueAt(const core::Polynomial& f, std::span<const Algebraic> roots) {
  BELVEDERE_ASSERT(f.tower()->height() <= roots.size());
  Valuation valuation(roots);
  Polynomial values(f.length());
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = valuation.Of(*f.tower(), f.coefficients() + k * f.tower()->degree());
  return Trim(std::move(values));
}

std::size_t WhichVanishes(std::span<const core::Polynomial> polynomials,
                          std::span<const Algebraic> roots, const Algebraic& point) {
  return OnlyCandidate(polynomials.size(),
                       [&](std::vector<std::size_t>& candidates, Precision precision) {
                         std::vector<Ball> balls;
                         for (const Algebraic& root : roots)
                           balls.push_back(Enclose(root, precision));
                         const Ball x = Enclose(point, precision);
                         const auto constant = [&](const Number& c) { return Ball(c, precision); };
                         std::erase_if(candidates, [&](std::size_t i) {
                           return !EvaluateAt<Ball>(polynomials[i], balls, x, constant).MayBeZero();
                         });
                       });
}

TowerPtr NewRationals() { return Tower::Over(Field::Create(0), Plan::kAuto); }

}  // namespace belvedere::core::chosen
