// Prints polynomials fully expanded, in a form that reads back, in time linear in the text.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "core/mpoly/polynomial.h"
#include "core/tower/polynomial.h"

namespace belvedere::core::format {

// With `signed_residues`, here and below, a residue above p/2 prints as a negative number.

// The polynomial of the top level, in the roots.
std::string PrintLevel(const Tower& tower, bool signed_residues);

// f times the first variable to the power `shift`, from its greatest term down.
std::string Print(const Field& field, const mpoly::SparsePolynomial& f,
                  std::span<const std::string> variables, bool signed_residues,
                  std::int64_t shift = 0);
// "QQ" or "GF(p)".
std::string FieldName(const Field& field);
std::string PrintScalar(const Field& field, ConstPtr c, bool signed_residues);

// Throws Reason::kInvalidArgument if a variable of this name would print like a root of the tower.
void CheckIsNoRoot(std::string_view name, const Tower& tower);

}  // namespace belvedere::core::format
