// Reads polynomials over K in several variables, and lists of numbers.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/base/vocabulary.h"
#include "core/contact/definition.h"
#include "core/lang/syntax/syntax.h"
#include "core/multipoint/terms.h"

namespace belvedere::core::lang {

// See MultivariatePolynomial::Parse. A sum of terms is read in linear time, and may break its lines
// at any operator.
multipoint::Terms ReadMultivariate(const Field& field, std::span<const std::string> variables,
                                   const Source& source);

// The same from a tree that holds one expression.
multipoint::Terms Expand(const Field& field, std::span<const std::string> variables,
                         const Texts& texts, const Syntax& syntax);

// The same, where the first variable may have negative powers.
contact::Laurent ReadLaurent(const Field& field, std::span<const std::string> variables,
                             const Source& source);

// See Scalars::Parse.
Vector ReadScalars(const Field& field, std::span<const std::string_view> numbers);

}  // namespace belvedere::core::lang
