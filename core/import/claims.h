// Holds what a text claims about its field against the field that the caller gave. Claims stand in
// headers, in descriptions of rings, in coefficients, and in what a person typed:
//
//   #field characteristic: 7
//   Ideal (x) of Multivariate Polynomial Ring in x over Finite Field of size 7
//   Mod(3, 7)
//   > p := 7; P<x> := PolynomialRing(GF(p));
//
// The file of each system finds its own claims, and brings them here. A claim of characteristic 0
// agrees with any field, since a list over Q may be read modulo p.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "core/field/field.h"
#include "core/import/cursor.h"

namespace belvedere::core::import {

// Coefficients that lie neither in Q nor in GF(p).
enum class Foreign : std::uint8_t {
  kReal,  // Or complex.
  kPadic,
  kOther,  // An extension, a field of functions, a quotient ring, or a name that we do not know.
};

// Each refusal has Reason::kInvalidField.
class Claims {
 public:
  Claims(const Texts& texts, const Field& field) : texts_(texts), field_(field) {}

  // The text says that its characteristic has these digits.
  void CheckCharacteristic(std::string_view digits, Offset offset) const;
  // The text gives its modulus by the argument in sight, such as `7`, `2^61 - 1` or `p`.
  void CheckModulus(Cursor argument);
  // The same for the last argument of the call `f(..., 7)` in sight, if that argument is a number.
  void CheckLastArgument(const Cursor& call);
  // The text says that it is over a ring that it calls `name`.
  [[noreturn]] void Refuse(Foreign kind, std::string_view name, Offset offset) const;

  // Follows an assignment such as `p := 7;`, if one is in sight, so that `GF(p)` can be checked.
  void ReadAssignment(const Cursor& typed);
  // Whether the piece is digits, or a name to which digits were assigned.
  bool IsNumber(const Piece& piece) const;

  // Whether some modulus could not be worked out, and so was taken to be that of the field.
  bool has_unchecked_modulus() const { return has_unchecked_modulus_; }

 private:
  void CheckUnknownModulus(const Cursor& argument);
  std::string Evaluate(const std::string& arithmetic, Offset offset) const;

  const Texts& texts_;
  const Field& field_;
  std::map<std::string_view, std::string_view> numbers_;  // From names to their digits.
  MemoryCharge memory_;
  bool has_unchecked_modulus_ = false;
};

}  // namespace belvedere::core::import
