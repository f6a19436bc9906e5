#include "core/ring/ring.h"

#include <bit>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/field/multimodular.h"

namespace belvedere::core {
namespace {

// A window of w bits costs 2^(w - 1) products for its table, and then about bits / (w + 1) besides
// the squares. The bounds are close to where the next window costs less.
std::size_t WindowFor(std::size_t exponent_bits) {
  return exponent_bits <= 12 ? 1 : exponent_bits <= 80 ? 3 : exponent_bits <= 240 ? 4 : 5;
}

}  // namespace

Vector Ring::One() const {
  Vector one = Zero();
  field_->SetOne(one.data());
  return one;
}

std::size_t Ring::Support(ConstPtr a, std::size_t count) const {
  const std::size_t support = field_->Support(a, count * dimension());
  return base_ == nullptr ? support : (support + dimension() - 1) / dimension();
}

const Ring& Ring::Subring(ConstPtr a) const {
  const std::size_t support = field_->Support(a, dimension());
  const Ring* ring = this;
  while (ring->base() != nullptr && support <= ring->base()->dimension()) ring = ring->base();
  return *ring;
}

void Ring::Multiply(Ptr out, ConstPtr a, ConstPtr b) const { field_->Scale(out, a, 1, b); }

void Ring::MultiplyEach(Ptr out, ConstPtr a, ConstPtr b, std::size_t count) const {
  if (base() == nullptr) {
    field().MultiplyEach(out, a, b, count);
    return;
  }
  Pace pace;
  for (std::size_t at = 0; at < count * dimension(); at += dimension()) {
    pace.Spend(shape_.product);
    Multiply(out + at, a + at, b + at);
  }
}

Vector Ring::Product(const Vector& a, const Vector& b) const {
  Vector product = Scratch();
  Multiply(product.data(), a.data(), b.data());
  return product;
}

std::optional<Vector> Ring::Invert(ConstPtr a) const {
  if (field_->IsZero(a, 1)) return std::nullopt;
  Vector inverse = Scratch();
  field_->Invert(inverse.data(), a);
  return inverse;
}

void Ring::Spread(Ptr wide, ConstPtr a, std::size_t count) const {
  for (std::size_t i = 0; i < count; ++i) {
    PollAtStep(i);
    // Only a ring of one level, or K, is spread without gaps.
    if (shape_.span == dimension()) {
      field_->Copy(wide + i * shape_.wide, a + i * dimension(), dimension());
    } else {
      base_->Spread(wide + i * shape_.wide, a + i * dimension(), degree());
    }
  }
}

void Ring::Reduce(Ptr out, Ptr wide, std::size_t count) const { field_->Copy(out, wide, count); }

void Ring::Expand(Ptr out, ConstPtr a, std::size_t count) const { field_->Copy(out, a, count); }

Vector Power(const Ring& ring, const Vector& a, const Number& exponent) {
  if (exponent.sign() == 0) return ring.One();
  const std::size_t bits = exponent.bits();
  const std::size_t window = WindowFor(bits);
  std::vector<Vector> odd_powers{a};  // a, a^3, ..., a^(2^window - 1).
  if (window > 1) {
    const Vector step = ring.Product(a, a);
    while (odd_powers.size() < std::size_t{1} << (window - 1)) {
      odd_powers.push_back(ring.Product(odd_powers.back(), step));
    }
  }
  // Invariant: `power` is a to the bits of the exponent from `top` up, and is empty at first. A
  // round takes the bits from `low` to before `top`: one zero, or a window that ends in a one.
  const std::size_t unchecked_bits = std::bit_width(ring.dimension()) + window + 1;
  Vector square = ring.Scratch();
  Vector power;
  for (std::size_t top = bits; top > 0;) {
    Poll();
    std::size_t low = top - 1;
    std::size_t digit = 0;
    if (exponent.Bit(low)) {
      low = top > window ? top - window : 0;
      while (!exponent.Bit(low)) ++low;
    }
    for (; top > low; --top) {
      digit = 2 * digit + static_cast<std::size_t>(exponent.Bit(top - 1));
      if (power.size() == 0) continue;
      ring.Multiply(square.data(), power.data(), power.data());
      if (bits - top > unchecked_bits) CheckGrowthOfPower(ring.field(), power, square, top - 1);
      std::swap(power, square);
    }
    if (power.size() == 0) {
      power = odd_powers[digit / 2];
    } else if (digit != 0) {
      ring.Multiply(power.data(), power.data(), odd_powers[digit / 2].data());
    }
  }
  return power;
}

}  // namespace belvedere::core
