// Prints polynomials fully expanded, in a form that reads back, in time linear in the text.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "core/multipoint/terms.h"
#include "core/tower/polynomial.h"

namespace belvedere::core::lang {

// The polynomial of the top level, in the roots.
std::string PrintLevel(const Tower& tower, bool signed_residues);

// Times the first variable to the power `shift`.
std::string Print(const Field& field, const multipoint::Terms& f,
                  std::span<const std::string> variables, bool signed_residues,
                  std::int64_t shift = 0);
// "QQ" or "GF(p)".
std::string FieldName(const Field& field);
std::string PrintScalar(const Field& field, ConstPtr c, bool signed_residues);

// Throws Reason::kInvalidArgument if a variable of this name would print like a root of the tower.
void CheckIsNoRoot(std::string_view name, const Tower& tower);

}  // namespace belvedere::core::lang
