// Between our coefficients and NTL's polynomials.
#pragma once

#include <NTL/ZZ.h>

#include <sstream>
#include <string>

#include "core/field/field.h"

namespace belvedere::bench {

inline NTL::ZZ ToNtl(const core::Number& n) { return NTL::conv<NTL::ZZ>(n.ToString().c_str()); }

template <typename Polynomial>
Polynomial ToNtl(const core::Field& field, core::ConstPtr a, std::size_t n) {
  Polynomial f;
  for (std::size_t i = n; i-- > 0;) {
    SetCoeff(f, static_cast<long>(i),
             NTL::conv<typename Polynomial::coeff_type>(ToNtl(field.Get(a + i))));
  }
  return f;
}

template <typename Polynomial>
Polynomial ToNtl(const core::Field& field, const core::Vector& a) {
  return ToNtl<Polynomial>(field, a.data(), a.size());
}

template <typename Polynomial>
core::Vector FromNtl(const core::Field& field, const Polynomial& f, std::size_t n) {
  core::Vector a(field, n);
  for (std::size_t i = 0; i < n; ++i) {
    std::ostringstream digits;
    digits << coeff(f, static_cast<long>(i));
    const std::string text = digits.str();
    const bool is_negative = text.starts_with('-');
    const core::Number magnitude = core::Number::FromDigits(text.substr(is_negative ? 1 : 0));
    field.Set(a + i, is_negative ? -magnitude : magnitude);
  }
  return a;
}

}  // namespace belvedere::bench
