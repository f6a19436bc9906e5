// Singular's short form, which it prints where each variable is one letter:
//
//   2b3-6ba-1    for    2*b^3 - 6*b*a - 1
//
// The same text could be in the variables b3 and ba. So the reader gathers clues, and if they allow
// the short form, the text is read both ways (import.cc).
#pragma once

#include <string>
#include <string_view>

#include "core/import/cursor.h"
#include "core/import/variable.h"

namespace belvedere::core::import {

// Gives ` b^3 a` for `b3a`.
std::string ExpandShortMonomial(std::string_view word);

class ShortFormClues {
 public:
  // Each is called for what the polynomials hold.
  void NoteSign(const Cursor& sign);
  void NoteVariable(const Variable& variable);
  void NoteCall() { is_ruled_out_ = true; }
  // The text has a label that only Singular prints, such as `_[1]=`.
  void NoteLabel() { has_labels_ = true; }

  bool has_labels() const { return has_labels_; }
  // Whether Singular could have printed the text in its short form, and that would mean something
  // else than the text as it stands.
  bool MayBeShort() const;

 private:
  bool is_ruled_out_ = false;
  bool has_long_word_ = false;
  bool has_labels_ = false;
  bool has_brackets_ = false;
  bool has_star_ = false;
};

}  // namespace belvedere::core::import
