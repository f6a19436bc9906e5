// Decimals, of which every digit is proved: each part is rounded to the nearest, by an exact floor.
#pragma once

#include <cstdint>
#include <string>

#include "core/chosen/algebraic.h"

namespace belvedere::core::chosen {

// The e with 10^e <= x < 10^(e + 1), for a positive x.
std::int64_t DecimalExponent(const Number& x);

// Such as `1.414`, `-2.5e-7*I` or `1.5 - 2.5*I`, with so many significant digits in each part. A
// tie is rounded away from zero. A part that is zero is left out, and one that needs fewer digits
// has no zeros at its end.
std::string PrintDecimal(const Algebraic& a, std::uint64_t digits);

// In that form and with all their digits, for parts whose denominators divide a power of ten.
std::string PrintExactDecimal(const Number& real, const Number& imaginary = 0);

}  // namespace belvedere::core::chosen
