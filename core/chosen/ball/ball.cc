#include "core/chosen/ball/ball.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/chosen/ball/arb.h"

namespace belvedere::core::chosen {
namespace {

// Up to this precision an operation takes a few microseconds.
constexpr Precision kQuickPrecision = 4096;

// For the result of an operation. It polls.
Ball ResultAt(Precision precision) {
  precision > kQuickPrecision ? Poll() : CountStep();
  return Ball(precision);
}

Ball ResultOf(const Ball& a, const Ball& b) {
  return ResultAt(std::max(a.precision(), b.precision()));
}

bool IsFinite(const Ball& z) { return acb_is_finite(Acb(z)) != 0; }

Number ToNumber(const arf_t x) {
  Number exact;
  if (arf_is_zero(x) != 0) return exact;
  CheckLimit(std::abs(fmpz_get_d(ARF_EXPREF(x))), &Limits::max_coefficient_bits,
             "the size of a number in bits");
  arf_get_fmpq(Fmpq(exact), x);
  return exact;
}

}  // namespace

void CheckPrecision(Precision precision) {
  Poll();
  CheckLimit(static_cast<double>(precision), &Limits::max_coefficient_bits,
             "the precision in bits");
}

Ball::Ball(Precision precision) : words_(), precision_(precision) { acb_init(Acb(*this)); }

Ball::Ball(const Number& value, Precision precision) : Ball(precision) {
  arb_set_fmpq(acb_realref(Acb(*this)), Fmpq(value), precision);
}

Ball Ball::RootOfUnity(const Number& turns, Precision precision) {
  Ball z = ResultAt(precision);
  const Number half_turns = turns + turns;
  arb_sin_cos_pi_fmpq(acb_imagref(Acb(z)), acb_realref(Acb(z)), Fmpq(half_turns), precision);
  return z;
}

Ball::Ball(const Ball& other) : Ball(other.precision_) { acb_set(Acb(*this), Acb(other)); }

Ball::Ball(Ball&& other) noexcept : Ball(other.precision_) { acb_swap(Acb(*this), Acb(other)); }

Ball& Ball::operator=(Ball other) noexcept {
  acb_swap(Acb(*this), Acb(other));
  precision_ = other.precision_;
  return *this;
}

Ball::~Ball() { acb_clear(Acb(*this)); }

Ball operator+(const Ball& a, const Ball& b) {
  Ball sum = ResultOf(a, b);
  acb_add(Acb(sum), Acb(a), Acb(b), sum.precision());
  return sum;
}

Ball operator-(const Ball& a, const Ball& b) {
  Ball difference = ResultOf(a, b);
  acb_sub(Acb(difference), Acb(a), Acb(b), difference.precision());
  return difference;
}

Ball operator*(const Ball& a, const Ball& b) {
  Ball product = ResultOf(a, b);
  acb_mul(Acb(product), Acb(a), Acb(b), product.precision());
  return product;
}

void Ball::AddMultiple(const Ball& a, const Number& c) {
  Ball term = ResultOf(*this, a);
  precision_ = term.precision();
  acb_mul_fmpz(Acb(term), Acb(a), fmpq_numref(Fmpq(c)), precision_);
  if (!c.is_integer()) acb_div_fmpz(Acb(term), Acb(term), fmpq_denref(Fmpq(c)), precision_);
  acb_add(Acb(*this), Acb(*this), Acb(term), precision_);
}

Ball Ball::Inverse() const {
  Ball inverse = ResultAt(precision_);
  acb_inv(Acb(inverse), Acb(*this), precision_);
  return inverse;
}

Ball Ball::Power(std::uint64_t exponent) const {
  if (exponent <= 1) return exponent == 1 ? *this : Ball(1, precision_);
  const Ball half = Power(exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * *this;
}

Ball Ball::Root(std::uint64_t index) const {
  Ball root = ResultAt(precision_);
  if (MayBeZero()) {
    acb_indeterminate(Acb(root));
  } else if (IsExactlyReal() && RealSign() > 0) {
    arb_root_ui(acb_realref(Acb(root)), acb_realref(Acb(*this)), index, precision_);
  } else {
    acb_root_ui(Acb(root), Acb(*this), index, precision_);
  }
  return root;
}

Ball Ball::Conjugate() const {
  Ball conjugate(precision_);
  acb_conj(Acb(conjugate), Acb(*this));
  return conjugate;
}

Ball Ball::RealPart() const {
  Ball part(precision_);
  acb_set_arb(Acb(part), acb_realref(Acb(*this)));
  return part;
}

Ball Ball::ImaginaryPart() const {
  Ball part(precision_);
  acb_set_arb(Acb(part), acb_imagref(Acb(*this)));
  return part;
}

Ball Ball::Modulus() const {
  Ball modulus = ResultAt(precision_);
  acb_abs(acb_realref(Acb(modulus)), Acb(*this), precision_);
  return modulus;
}

bool Ball::MayBeZero() const { return !IsFinite(*this) || acb_contains_zero(Acb(*this)) != 0; }

bool Ball::IsExactlyZero() const { return acb_is_zero(Acb(*this)) != 0; }

bool Ball::IsExactlyReal() const { return IsFinite(*this) && acb_is_real(Acb(*this)) != 0; }

bool Ball::MayEqual(const Ball& other) const {
  return !IsFinite(*this) || !IsFinite(other) || acb_overlaps(Acb(*this), Acb(other)) != 0;
}

int Ball::RealSign() const {
  if (!IsFinite(*this)) return 0;
  const arb_srcptr x = acb_realref(Acb(*this));
  return arb_is_positive(x) != 0 ? 1 : arb_is_negative(x) != 0 ? -1 : 0;
}

std::optional<Interval> Ball::RealBounds() const {
  if (!IsFinite(*this)) return std::nullopt;
  Owned<arf_struct, arf_clear> lower(arf_init);
  Owned<arf_struct, arf_clear> upper(arf_init);
  arb_get_interval_arf(lower, upper, acb_realref(Acb(*this)), precision_);
  return Interval{ToNumber(lower), ToNumber(upper)};
}

}  // namespace belvedere::core::chosen
