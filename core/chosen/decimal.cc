#include "core/chosen/decimal.h"

#include <cmath>
#include <numbers>
#include <optional>

#include "core/base/context.h"
#include "core/chosen/order.h"
#include "core/field/integers.h"

namespace belvedere::core::chosen {
namespace {

constexpr double kDigitsPerBit = std::numbers::ln2 / std::numbers::ln10;
// A number with more zeros than this after its point is written with an exponent.
constexpr std::int64_t kMostLeadingZeros = 4;

Number PowerOfTen(std::int64_t exponent) { return Number(10).Power(exponent); }

// The number d.ddd times 10^exponent. It has an exponent of its own from 10^width on.
std::string Format(std::string digits, std::int64_t exponent, std::int64_t width) {
  const auto length = static_cast<std::int64_t>(digits.size());
  if (exponent >= width || exponent < -1 - kMostLeadingZeros) {
    if (length > 1) digits.insert(1, ".");
    return digits + "e" + std::to_string(exponent);
  }
  if (exponent < 0) return "0." + std::string(-exponent - 1, '0') + digits;
  if (exponent + 1 >= length) return digits + std::string(exponent + 1 - length, '0');
  return digits.insert(exponent + 1, ".");
}

void DropLastZeros(std::string& digits) { digits.erase(digits.find_last_not_of('0') + 1); }

// Of a part that is positive.
std::string PrintPart(const Algebraic& a, Axis axis, std::int64_t digits) {
  // It is the exponent, or one less.
  std::int64_t exponent = Refine([&](Precision precision) -> std::optional<std::int64_t> {
    const Ball ball = Enclose(a, precision);
    const std::optional<Interval> bounds =
        (axis == Axis::kReal ? ball : ball.ImaginaryPart()).RealBounds();
    if (!bounds || bounds->upper >= bounds->lower * 2) return std::nullopt;
    return DecimalExponent(bounds->lower);
  });
  const Number most = PowerOfTen(digits);
  for (;; ++exponent) {
    const auto [twice, is_exact] = Floor(a * (PowerOfTen(digits - 1 - exponent) * 2), axis);
    const Number rounded = ((twice + 1) / 2).Floor();
    if (rounded >= most) continue;
    std::string text = rounded.ToString();
    BELVEDERE_ASSERT(std::ssize(text) == digits);
    if (is_exact && rounded * 2 == twice) DropLastZeros(text);
    return Format(text, exponent, digits);
  }
}

// From the signs of the parts, and a function that prints the absolute value of either.
template <typename Print>
std::string Join(int real_sign, int imaginary_sign, const Print& print) {
  if (real_sign == 0 && imaginary_sign == 0) return "0";
  std::string text;
  if (real_sign != 0) text.append(real_sign < 0 ? "-" : "").append(print(Axis::kReal));
  if (imaginary_sign == 0) return text;
  if (real_sign != 0) text += imaginary_sign < 0 ? " - " : " + ";
  if (real_sign == 0 && imaginary_sign < 0) text += "-";
  return text + print(Axis::kImaginary) + "*I";
}

}  // namespace

std::int64_t DecimalExponent(const Number& x) {
  BELVEDERE_ASSERT(x.sign() > 0);
  const double bits =
      static_cast<double>(Numerator(x).bits()) - static_cast<double>(Denominator(x).bits());
  auto exponent = static_cast<std::int64_t>(std::floor(bits * kDigitsPerBit)) + 1;
  while (PowerOfTen(exponent) > x) --exponent;
  return exponent;
}

std::string PrintDecimal(const Algebraic& a, std::uint64_t digits) {
  BELVEDERE_ASSERT(digits > 0);
  CheckLimit(static_cast<double>(digits) / kDigitsPerBit, &Limits::max_coefficient_bits,
             "the precision in bits");
  const int real_sign = Sign(a, Axis::kReal);
  const int imaginary_sign = Sign(a, Axis::kImaginary);
  return Join(real_sign, imaginary_sign, [&](Axis axis) {
    const int sign = axis == Axis::kReal ? real_sign : imaginary_sign;
    return PrintPart(sign > 0 ? a : -a, axis, static_cast<std::int64_t>(digits));
  });
}

std::string PrintExactDecimal(const Number& real, const Number& imaginary) {
  return Join(real.sign(), imaginary.sign(), [&](Axis axis) {
    const Number& x = axis == Axis::kReal ? real : imaginary;
    const auto places = static_cast<std::int64_t>(Denominator(x).bits());
    const Number scaled = x * x.sign() * PowerOfTen(places);
    BELVEDERE_ASSERT(scaled.is_integer());
    std::string digits = scaled.ToString();
    const std::int64_t exponent = std::ssize(digits) - 1 - places;
    DropLastZeros(digits);
    return Format(digits, exponent, exponent + 1);
  });
}

}  // namespace belvedere::core::chosen
