// Reads polynomials over K in several variables, written as expressions of the language.
#pragma once

#include <span>
#include <string>

#include "core/base/vocabulary.h"
#include "core/lang/syntax/syntax.h"
#include "core/mpoly/polynomial.h"

namespace belvedere::core::format {

// See MultivariatePolynomial::Parse. A sum of terms is read in linear time, and may break its lines
// at any operator.
mpoly::SparsePolynomial ReadMultivariate(const Field& field, std::span<const std::string> variables,
                                         const Source& source);

// The same from a tree that holds one expression.
mpoly::SparsePolynomial Expand(const Field& field, std::span<const std::string> variables,
                               const lang::Texts& texts, const lang::Syntax& syntax);

// The same, where the first variable may have negative powers.
mpoly::Laurent ReadLaurent(const Field& field, std::span<const std::string> variables,
                           const Source& source);

}  // namespace belvedere::core::format
