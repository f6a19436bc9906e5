// The second pass over a text: it gathers the polynomials of the output into lists.
//
// This file knows the forms that belong to no one system. Outside brackets, a line is a polynomial,
// and neighbouring lines are a list. Brackets of any kind hold a list, or lists of lists:
//
//   a^2 - 2          T := [a^2 - 2, b^3 = a]          {{a - 1}, {a + 1}}
//   b^3 - a
//
// Before it tries those, it offers each item to the systems, which call back to read their parts.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "core/import/pasted.h"
#include "core/import/system.h"

namespace belvedere::core::import {

class ListReader {
 public:
  ListReader(const Cursor& start, Systems systems, Claims& claims, bool short_form)
      : cursor_(start), systems_(systems), claims_(claims), short_form_(short_form) {}

  Pasted ReadAll() &&;

  // Reads the items after an opening bracket, and passes its closer. Gives the last list among
  // them, which stays in place until another is read, or null if there was no polynomial.
  PastedList* ReadEnclosed(std::string_view closer);
  // Adds the polynomial in sight to the open list, or to a new one.
  void ReadPolynomial();
  // The next polynomial will start a new list.
  void CloseList() { is_list_open_ = false; }
  // Notes the spellings of the variables of a list's ring. The list may be null.
  void SetRingVariables(PastedList* list, std::vector<std::string> variables);

  // Gives a variable its name in the tower. Two spellings must not get one name.
  void Declare(const Variable& variable, const Cursor& where);
  // For a word such as `x1F`: whether the text has it anywhere but as the end of `0x1F`.
  bool HasHexadecimalName(std::string_view word);
  // Only the first note on a topic is kept. The topic must be a literal.
  void Note(std::string_view topic, const std::string& sentence);

  // A label such as `%1 =` was read. So a system printed the text, and its decimals are rounded.
  void MarkAsPrinted() { is_printed_ = true; }
  bool is_printed() const { return is_printed_; }

  // Counts a level of recursion while it lives, and refuses a text that nests too deeply.
  class Nesting {
   public:
    explicit Nesting(ListReader& reader);
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --reader_.depth_; }

   private:
    ListReader& reader_;
  };

  Cursor& cursor() { return cursor_; }
  Claims& claims() { return claims_; }
  Pasted& pasted() { return pasted_; }
  Systems systems() const { return systems_; }
  bool short_form() const { return short_form_; }
  // The number of polynomials so far, in all lists.
  std::size_t polynomial_count() const { return polynomial_count_; }

 private:
  void ReadItem();
  bool SeesTuple() const;
  void NoteIfLoneWord();
  void Hold(std::size_t bytes) { pasted_.memory.Set(held_bytes_ += bytes); }

  Cursor cursor_;
  Systems systems_;
  Claims& claims_;
  bool short_form_;
  Pasted pasted_;
  std::string_view closer_;  // Of the innermost list, or empty outside brackets.
  int depth_ = 0;
  bool is_list_open_ = false;  // The last list takes more polynomials.
  bool is_printed_ = false;
  std::size_t polynomial_count_ = 0;
  std::size_t held_bytes_ = 0;
  std::optional<std::set<std::string_view>> hexadecimal_names_;  // Found at the first question.
};

}  // namespace belvedere::core::import
