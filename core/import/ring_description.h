// Reads the words in which Magma and Sage describe a ring of polynomials:
//
//   Polynomial ring of rank 2 over GF(7)
//   Multivariate Polynomial Ring in x, y over Finite Field of size 7
//   Univariate Polynomial Ring in y over Univariate Polynomial Ring in x over Rational Field
//
// Lines may be wrapped between any two words. Only the descriptions that are listed here pass, so a
// field that is new to us is refused, and is never taken for Q.
#pragma once

#include <string>
#include <vector>

#include "core/import/claims.h"

namespace belvedere::core::import {

bool SeesPolynomialRing(Cursor cursor);

// Passes the description of a ring, and checks its field. Gives the spellings of the variables that
// it names.
std::vector<std::string> ReadRingDescription(Cursor& cursor, Claims& claims);

// Passes variables with commas between them, and appends their spellings.
void ReadVariableList(Cursor& cursor, std::vector<std::string>& spellings);

}  // namespace belvedere::core::import
