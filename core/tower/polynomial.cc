#include "core/tower/polynomial.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "core/accel/atlas.h"
#include "core/base/context.h"
#include "core/field/multimodular.h"

namespace belvedere::core {
namespace {

const Ring& PlainRing(const Tower& tower) { return tower.atlas().plain().ring(); }

void CheckDegree(double degree) {
  CheckLimit(degree, &Limits::max_degree, "the degree of a polynomial");
}

// The number of zero coefficients before the first that is not.
std::size_t Valuation(const Polynomial& f) {
  const std::size_t d = f.tower()->degree();
  std::size_t k = 0;
  while (k < f.length() && f.tower()->field().IsZero(f.coefficients() + k * d, d)) ++k;
  return k;
}

// X^shift times the polynomial with these coefficients.
Polynomial Shift(const TowerPtr& tower, Vector coefficients, std::size_t shift) {
  if (shift == 0) return {tower, std::move(coefficients)};
  Vector shifted(tower->field(), coefficients.size() + shift * tower->degree());
  tower->field().Copy(shifted + shift * tower->degree(), coefficients.data(), coefficients.size());
  return {tower, std::move(shifted)};
}

// Without the power of X that divides it.
Vector Stripped(const Polynomial& f) {
  const std::size_t skipped = Valuation(f) * f.tower()->degree();
  return {f.tower()->field(), f.coefficients() + skipped, f.coefficients().size() - skipped};
}

// The products by f of polynomials of `length` coefficients each, which lie one after another.
Vector MultiplyEachBy(const Ring& ring, const Vector& polynomials, std::size_t length,
                      const Vector& f) {
  const std::size_t d = ring.dimension();
  const std::size_t count = ring.Count(polynomials) / length;
  const ProductShape shape = ProductShape::Whole(length, ring.Count(f));
  Vector products = ring.Scratch(count * shape.last);
  if (ring.shortcuts() != nullptr) {
    for (std::size_t i = 0; i < count; ++i) {
      const Vector product =
          MultiplyPolynomials(ring, ring.Copy(polynomials + i * length * d, length), f);
      ring.field().Copy(products + i * product.size(), product.data(), product.size());
    }
    return products;
  }
  // The transform of f serves them all.
  const RingConvolver convolver(ring, shape);
  const RingConvolver::Operand factor = convolver.Forward(f.data(), shape.right);
  for (std::size_t i = 0; i < count; ++i) {
    convolver.Multiply(products + i * shape.last * d,
                       convolver.Forward(polynomials + i * length * d, length), factor);
  }
  return products;
}

}  // namespace

Polynomial::Polynomial(TowerPtr tower, Vector coefficients) : tower_(std::move(tower)) {
  const Ring& ring = PlainRing(*tower_);
  const std::size_t length = ring.Support(coefficients.data(), ring.Count(coefficients));
  if (length < ring.Count(coefficients)) coefficients = Resize(ring, coefficients, length);
  coefficients_ = std::make_shared<const Vector>(std::move(coefficients));
}

Polynomial::Polynomial(const Element& constant)
    : Polynomial(constant.tower(), constant.Triangular()) {}

Polynomial Polynomial::Variable(const Tower& tower) {
  return Shift(tower.Prefix(0), PlainRing(*tower.Prefix(0)).One(), 1);
}

Element Polynomial::coefficient(std::size_t index) const {
  if (index >= length()) return Element::Constant(*tower_, 0);
  return {tower_, PlainRing(*tower_).Copy(*coefficients_ + index * tower_->degree())};
}

Polynomial Polynomial::Embed(const TowerPtr& tower) const {
  Polynomial embedded = *this;
  embedded.tower_ = tower;
  const std::size_t d = tower_->degree();
  if (tower->degree() == d) return embedded;
  Vector coefficients = PlainRing(*tower).Zero(length());
  for (std::size_t k = 0; k < length(); ++k) {
    tower->field().Copy(coefficients + k * tower->degree(), *coefficients_ + k * d, d);
  }
  embedded.coefficients_ = std::make_shared<const Vector>(std::move(coefficients));
  return embedded;
}

Polynomial Polynomial::Truncate(std::size_t length) const {
  return length >= this->length()
             ? *this
             : Polynomial(tower_, Resize(PlainRing(*tower_), *coefficients_, length));
}

Polynomial Polynomial::Derivative() const {
  return {tower_, core::Derivative(PlainRing(*tower_), *coefficients_)};
}

const TowerPtr& Higher(const Polynomial& a, const Polynomial& b) {
  return a.tower()->height() >= b.tower()->height() ? a.tower() : b.tower();
}

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
  const TowerPtr& tower = Higher(a, b);
  Vector sum =
      Resize(PlainRing(*tower), a.Embed(tower).coefficients(), std::max(a.length(), b.length()));
  const Polynomial other = b.Embed(tower);
  tower->field().Add(sum.data(), sum.data(), other.coefficients().data(),
                     other.coefficients().size());
  if (tower->field().is_rational())
    CheckVectorBits(static_cast<double>(Bits(sum.data(), sum.size())), 1);
  return {tower, std::move(sum)};
}

Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -b; }

Polynomial operator-(const Polynomial& a) {
  Vector negated = a.coefficients();
  a.tower()->field().Negate(negated.data(), negated.data(), negated.size());
  return {a.tower(), std::move(negated)};
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  if (b.tower()->height() > a.tower()->height()) return b * a;
  const TowerPtr& tower = a.tower();
  if (a.length() == 0 || b.length() == 0) return {tower, Vector()};
  CheckDegree(static_cast<double>(a.length() + b.length() - 2));
  const std::size_t shift = Valuation(a) + Valuation(b);
  const std::size_t d = tower->degree();
  const std::size_t lower = b.tower()->degree();
  const std::size_t na = a.length() - Valuation(a);
  const std::size_t nb = b.length() - Valuation(b);
  // b may lie over a prefix. Then each coefficient of `a` is `parts` elements of that prefix, so
  // `a` is that many polynomials over it, which are multiplied by b one by one.
  const std::size_t parts = d / lower;
  const Chart& chart =
      b.tower()->atlas().ChartFor(Use::kOneShot, static_cast<double>(parts * (na + nb - 1)));
  const Ring& ring = chart.ring();
  const Vector left = chart.FromTriangular(Stripped(a));
  // A square is cheaper, and is known by its operands being the same.
  const bool is_square = &a.coefficients() == &b.coefficients() && parts == 1;
  const Vector right = is_square ? Vector() : chart.FromTriangular(Stripped(b));
  if (parts == 1) {
    return Shift(tower,
                 chart.ToTriangular(MultiplyPolynomials(ring, left, is_square ? left : right)),
                 shift);
  }
  const Vector product = MultiplyEachBy(ring, Transpose(ring, left.data(), na, parts), na, right);
  return Shift(tower, chart.ToTriangular(Transpose(ring, product.data(), parts, na + nb - 1)),
               shift);
}

Polynomial Power(const Polynomial& a, const Number& exponent) {
  if (exponent.sign() == 0) return Polynomial(Element::Constant(*a.tower(), 1));
  if (a.length() <= 1) return Polynomial(Power(a.coefficient(0), exponent));
  const auto small = exponent.ToInt64();
  CheckDegree(small ? static_cast<double>(*small) * static_cast<double>(a.length() - 1) : HUGE_VAL);
  Polynomial power = a;
  for (std::size_t bit = exponent.bits() - 1; bit-- > 0;) {
    const Polynomial square = power * power;
    if (exponent.bits() - bit > std::bit_width(a.tower()->degree()) + 2)
      CheckGrowthOfPower(a.tower()->field(), power.coefficients(), square.coefficients(), bit);
    power = square;
    if (exponent.Bit(bit)) power = power * a;
  }
  return power;
}

TowerPtr Extend(const TowerPtr& tower, std::string name, const Polynomial& monic) {
  BELVEDERE_ASSERT(monic.length() >= 2);
  const std::size_t degree = monic.length() - 1;
  CheckLimit(static_cast<double>(degree) * static_cast<double>(tower->degree()),
             &Limits::max_degree, "the degree of the tower");
  return tower->Extend(std::move(name),
                       Resize(PlainRing(*tower), monic.Embed(tower).coefficients(), degree));
}

Polynomial DefiningPolynomial(const Tower& tower) {
  Vector monic = Resize(PlainRing(*tower.parent()), tower.tail(), tower.level_degree() + 1);
  tower.field().SetOne(monic + tower.degree());
  return {tower.parent(), std::move(monic)};
}

}  // namespace belvedere::core
