#include "core/field/number.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "core/base/context.h"
#include "core/field/allocation.h"
#include "core/field/flint.h"

namespace belvedere::core {
namespace {

// GMP's memory is counted from the start of the program. That is arranged here because every
// program that has integers links this file.
const struct CountFromTheStart {
  CountFromTheStart() noexcept { CountIntegerMemory(); }
} count_from_the_start;

void CheckBits(double bits) {
  CheckLimit(bits, &Limits::max_coefficient_bits, "the size of a number in bits");
  if (bits > 64) Poll();
}

Error DivisionByZero() { return {Reason::kDivisionByZero, "division by zero"}; }

// `bits` estimates the size of the result.
template <typename Operation>
Number Apply(Operation operation, const Number& a, const Number& b, std::size_t bits) {
  CheckBits(static_cast<double>(bits));
  Number result;
  operation(Fmpq(result), Fmpq(a), Fmpq(b));
  return result;
}

std::size_t BitsOfSum(const Number& a, const Number& b) {
  return 1 +
         (a.is_integer() && b.is_integer() ? std::max(a.bits(), b.bits()) : a.bits() + b.bits());
}

}  // namespace

Number::Number(std::int64_t value) { fmpz_set_si(Fmpz(*this), value); }

Number::Number(const Number& other) { fmpq_set(Fmpq(*this), Fmpq(other)); }

Number::Number(Number&& other) noexcept { std::swap(words_, other.words_); }

Number& Number::operator=(Number other) noexcept {
  std::swap(words_, other.words_);
  return *this;
}

Number::~Number() { fmpq_clear(Fmpq(*this)); }

Number Number::FromUnsigned(std::uint64_t value) {
  Number result;
  fmpz_set_ui(Fmpz(result), value);
  return result;
}

Number Number::FromDigits(std::string_view digits) {
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) {
    throw Error(Reason::kInvalidArgument, "expected a natural number in decimal digits");
  }
  // Nineteen digits fit a word.
  if (digits.size() <= 19) {
    std::uint64_t value = 0;
    for (const char digit : digits) value = 10 * value + static_cast<std::uint64_t>(digit - '0');
    return FromUnsigned(value);
  }
  CheckBits(static_cast<double>(digits.size() - 1) * std::log2(10));
  Number result;
  fmpz_set_str(Fmpz(result), std::string(digits).c_str(), 10);
  return result;
}

std::string Number::ToString() const {
  if (const auto small = ToInt64()) return std::to_string(*small);
  Poll();
  const fmpq* q = Fmpq(*this);
  // With room for a sign, a slash and the terminator.
  std::string text(fmpz_sizeinbase(fmpq_numref(q), 10) + fmpz_sizeinbase(fmpq_denref(q), 10) + 3,
                   0);
  fmpq_get_str(text.data(), 10, q);
  text.resize(std::strlen(text.c_str()));
  return text;
}

std::optional<std::int64_t> Number::ToInt64() const {
  if (!is_integer() || fmpz_fits_si(Fmpz(*this)) == 0) return std::nullopt;
  return fmpz_get_si(Fmpz(*this));
}

int Number::sign() const { return fmpz_sgn(Fmpz(*this)); }

bool Number::is_integer() const { return fmpz_is_one(fmpq_denref(Fmpq(*this))) != 0; }

std::size_t Number::bits() const {
  return std::max(fmpz_bits(Fmpz(*this)), fmpz_bits(fmpq_denref(Fmpq(*this))));
}

bool Number::Bit(std::size_t index) const { return fmpz_tstbit(Fmpz(*this), index) != 0; }

Number Number::Floor() const {
  Number result;
  fmpz_fdiv_q(Fmpz(result), Fmpz(*this), fmpq_denref(Fmpq(*this)));
  return result;
}

Number Number::Power(const Number& exponent) const {
  if (exponent.sign() == 0) return 1;
  if (sign() == 0) return exponent.sign() > 0 ? Number() : throw DivisionByZero();
  if (bits() == 1) return fmpz_is_even(Fmpz(exponent)) != 0 ? 1 : *this;  // 1 or -1.
  Number height;
  fmpq_height(Fmpz(height), Fmpq(*this));
  // An exponent that no word holds passes any limit.
  const double count = exponent.bits() < 63 ? std::abs(fmpz_get_d(Fmpz(exponent))) : HUGE_VAL;
  CheckBits(count * fmpz_dlog(Fmpz(height)) / std::log(2));
  Number result;
  fmpq_pow_si(Fmpq(result), Fmpq(*this), fmpz_get_si(Fmpz(exponent)));
  return result;
}

Number operator+(const Number& a, const Number& b) {
  return Apply(fmpq_add, a, b, BitsOfSum(a, b));
}

Number operator-(const Number& a, const Number& b) {
  return Apply(fmpq_sub, a, b, BitsOfSum(a, b));
}

Number operator-(const Number& a) {
  Number result;
  fmpq_neg(Fmpq(result), Fmpq(a));
  return result;
}

Number operator*(const Number& a, const Number& b) {
  return Apply(fmpq_mul, a, b, a.bits() + b.bits() - 1);
}

Number operator/(const Number& a, const Number& b) {
  if (b.sign() == 0) throw DivisionByZero();
  return Apply(fmpq_div, a, b, a.bits() + b.bits() - 1);
}

bool operator==(const Number& a, const Number& b) { return fmpq_equal(Fmpq(a), Fmpq(b)) != 0; }

std::strong_ordering operator<=>(const Number& a, const Number& b) {
  return fmpq_cmp(Fmpq(a), Fmpq(b)) <=> 0;
}

}  // namespace belvedere::core
