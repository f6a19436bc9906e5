#include "core/factor/frobenius.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <span>

#include "core/base/context.h"
#include "core/factor/subfields.h"
#include "core/ring/division.h"

namespace belvedere::core::factor {
namespace {

// Costs in products of the ring. A bit of an exponent takes a square, and a part of a product.
constexpr double kProductsPerBit = 1.15;
// A giant step of a composition takes one transform, where a product takes six.
constexpr double kProductsPerGiantStep = 0.3;
// Baby steps take up no more than this many bytes.
constexpr double kMostBabyBytes = 128e6;

// x^p for the ring's variable x. A product by x is one step of long division.
Vector VariableToCharacteristic(const Ring& ring) {
  const Ring& base = *ring.base();
  const Number& p = ring.field().characteristic();
  std::size_t bit = p.bits();
  std::size_t start = 0;  // The longest head of p that is below the degree.
  while (bit > 0 && 2 * start + std::size_t{p.Bit(bit - 1)} < ring.degree())
    start = 2 * start + std::size_t{p.Bit(--bit)};
  Vector power = ring.Zero();
  ring.field().SetOne(power + start * base.dimension());
  Vector shifted = base.Scratch(ring.degree() + 1);
  Vector minus_top = base.Scratch();
  while (bit-- > 0) {
    Poll();
    ring.Multiply(power.data(), power.data(), power.data());
    if (!p.Bit(bit)) continue;
    ring.field().Zero(shifted.data(), base.dimension());
    ring.field().Copy(shifted + base.dimension(), power.data(), ring.dimension());
    ring.field().Negate(minus_top.data(), shifted + ring.dimension(), base.dimension());
    AddScaled(base, shifted.data(), ring.modulus().data(), ring.degree(), minus_top.data());
    ring.field().Copy(power.data(), shifted.data(), ring.dimension());
  }
  return power;
}

}  // namespace

// The map on one ring of the chain.
struct Frobenius::Level {
  // `image` is only computed if the map is not known to be the identity on a field.
  template <typename Image>
  static LevelPtr Make(const Ring& ring, bool is_field, std::size_t exponent, LevelPtr below,
                       Image image) {
    if (ring.base() == nullptr || (is_field && exponent % ring.dimension() == 0)) return nullptr;
    return std::make_shared<Level>(Level{ring, exponent, std::move(below), image(), std::nullopt});
  }

  static LevelPtr First(const Ring& ring, bool is_field) {
    if (ring.base() == nullptr) return nullptr;
    return Make(ring, is_field, 1, First(*ring.base(), true),
                [&] { return VariableToCharacteristic(ring); });
  }

  static LevelPtr Compose(const LevelPtr& outer, const LevelPtr& inner, bool is_field) {
    if (!outer || !inner) return outer ? outer : inner;
    return Make(outer->ring, is_field, outer->exponent + inner->exponent,
                Compose(outer->below, inner->below, true), [&] {
                  Vector image = inner->image;
                  outer->Apply(image, 1);
                  return image;
                });
  }

  // In place.
  void Apply(Vector& elements, std::size_t calls) {
    const std::size_t count = ring.Count(elements);
    const auto uses = static_cast<double>(count * calls);
    const auto degree = static_cast<double>(ring.degree());
    const Number& p = ring.field().characteristic();
    const double squarings =
        kProductsPerBit * static_cast<double>(exponent) * static_cast<double>((p - 1).bits());
    // Making the steps costs babies + giants products, and each use a part of the giant steps.
    const double most_babies = std::max(kMostBabyBytes / static_cast<double>(image.bytes()), 1.0);
    const double babies = std::min(
        {std::ceil(std::sqrt(degree * (1 + uses * kProductsPerGiantStep))), degree, most_babies});
    const double giants = degree / babies;
    const double composing =
        (evaluator ? 0 : babies + giants) + uses * (1 + giants * kProductsPerGiantStep);
    if (uses * squarings <= composing) {
      const Number power = p.Power(Number::FromUnsigned(exponent));
      for (std::size_t i = 0; i < count; ++i) {
        const Ptr x = elements + i * ring.dimension();
        ring.field().Copy(x, Power(ring, ring.Copy(x), power).data(), ring.dimension());
      }
      return;
    }
    if (!evaluator) {
      const Variable x{image, ring.degree()};
      evaluator.emplace(ring, *ring.base(), std::span(&x, 1), static_cast<std::size_t>(babies));
    }
    if (below) below->Apply(elements, calls);
    Vector images = ring.Scratch(count);
    evaluator->Evaluate(images.data(), elements.data(), count);
    elements = std::move(images);
  }

  const Ring& ring;
  std::size_t exponent;
  LevelPtr below;                      // On the base.
  Vector image;                        // Of the ring's variable.
  std::optional<Evaluator> evaluator;  // At that image, once it is wanted.
};

Frobenius::Frobenius(const Ring& ring) : ring_(&ring), top_(Level::First(ring, false)) {}

const Vector& Frobenius::image() const { return top_->image; }

Frobenius Frobenius::After(const Frobenius& other) const {
  return {*ring_, Level::Compose(top_, other.top_, false)};
}

Frobenius Frobenius::Repeated(std::size_t count) const {
  BELVEDERE_ASSERT(count >= 1);
  Frobenius result = *this;
  for (auto bit = static_cast<std::size_t>(std::bit_width(count)) - 1; bit-- > 0;) {
    result = result.After(result);
    if ((count >> bit & 1) != 0) result = After(result);
  }
  return result;
}

Frobenius Frobenius::In(const Ring& quotient) const {
  BELVEDERE_ASSERT(quotient.base() == ring_->base());
  return {quotient, Level::Make(quotient, false, top_->exponent, top_->below, [&] {
            return Divide(*quotient.base(), image(), quotient.modulus()).remainder;
          })};
}

Vector Frobenius::Apply(Vector elements, std::size_t calls) const {
  if (top_) top_->Apply(elements, calls);
  return elements;
}

Vector Frobenius::Orbit(const Vector& x, std::size_t count) const {
  Vector orbit = ring_->Scratch(count);
  Vector next = x;
  for (std::size_t i = 0; i < count; ++i) {
    Poll();
    if (i > 0) next = Apply(std::move(next), count - 1);
    ring_->field().Copy(orbit + i * x.size(), next.data(), x.size());
  }
  return orbit;
}

Vector Frobenius::SumOfOrbit(const Vector& x, std::size_t count) const {
  BELVEDERE_ASSERT(count >= 1);
  const Field& field = ring_->field();
  // Invariant: `sum` has as many terms as the bits of `count` from `bit` up say, and `step` is this
  // map taken that many times.
  Vector sum = x;
  Frobenius step = *this;
  for (auto bit = static_cast<std::size_t>(std::bit_width(count)) - 1; bit-- > 0;) {
    field.Add(sum.data(), sum.data(), step.Apply(sum, bit > 0 ? 2 : 1).data(), sum.size());
    if (bit > 0) step = step.After(step);
    if ((count >> bit & 1) == 0) continue;
    field.Add(sum.data(), Apply(sum, 2 * bit + 1).data(), x.data(), sum.size());
    if (bit > 0) step = After(step);
  }
  return sum;
}

std::pair<Vector, Frobenius> Frobenius::StepsOfVariable(std::size_t count) const {
  BELVEDERE_ASSERT(!top_->below);
  const std::size_t d = ring_->dimension();
  const Vector later = Orbit(image(), count);
  Vector orbit = Resize(*ring_, Generator(*ring_), count);
  ring_->field().Copy(orbit + d, later.data(), (count - 1) * d);
  const auto last = [&] { return ring_->Copy(later + (count - 1) * d); };
  return {std::move(orbit),
          Frobenius(*ring_, Level::Make(*ring_, false, count * top_->exponent, nullptr, last))};
}

}  // namespace belvedere::core::factor
