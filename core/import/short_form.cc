#include "core/import/short_form.h"

namespace belvedere::core::import {

std::string ExpandShortMonomial(std::string_view word) {
  std::string product;
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (!IsDigit(word[i])) {
      product += ' ';
    } else if (!IsDigit(word[i - 1])) {
      product += '^';
    }
    product += word[i];
  }
  return product;
}

void ShortFormClues::NoteSign(const Cursor& sign) {
  if (sign.peek().IsOneOf("()")) {
    has_brackets_ = true;
  } else if (sign.SeesAny({") *", "9 *"}, -1)) {
    has_star_ = true;
  } else if (!sign.peek().IsOneOf("+-/.")) {
    is_ruled_out_ = true;
  }
}

void ShortFormClues::NoteVariable(const Variable& variable) {
  const std::string& word = variable.name;
  if (word != variable.spelling || word.find('_') != std::string::npos) is_ruled_out_ = true;
  if (word.size() > 1) has_long_word_ = true;
  // Singular prints no exponent 0 or 1.
  for (std::size_t i = 1; i < word.size(); ++i) {
    const bool is_last_digit = i + 1 == word.size() || !IsDigit(word[i + 1]);
    if (!IsDigit(word[i - 1]) && (word[i] == '0' || (word[i] == '1' && is_last_digit)))
      is_ruled_out_ = true;
  }
}

bool ShortFormClues::MayBeShort() const {
  if (is_ruled_out_ || !has_long_word_) return false;
  // The short form has brackets, and `*` after coefficients, only in a ring with a parameter, as in
  // `2*b3+(-6a)*b`. That is so like other text that it counts only under a label.
  return has_brackets_ ? has_labels_ : !has_star_;
}

}  // namespace belvedere::core::import
