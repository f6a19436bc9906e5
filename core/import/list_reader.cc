#include "core/import/list_reader.h"

#include <algorithm>
#include <utility>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/import/polynomial_reader.h"

namespace belvedere::core::import {
namespace {

// Lists and calls are read by recursion, so the stack bounds them too.
constexpr int kDeepest = 1000;

std::string_view CloserOf(std::string_view opener) {
  return opener == "[" ? "]" : opener == "{" ? "}" : ")";
}

}  // namespace

ListReader::Nesting::Nesting(ListReader& reader) : reader_(reader) {
  const int depth = reader.depth_ + 1;
  const Cursor& cursor = reader.cursor_;
  cursor.texts().Locating([&] { CheckLimit(depth, &Limits::max_nesting, "the nesting"); },
                          [&] { return cursor.peek().offset; });
  if (depth > kDeepest)
    cursor.Fail("lists and `Mod` nest at most " + std::to_string(kDeepest) + " deep");
  reader.depth_ = depth;
}

Pasted ListReader::ReadAll() && {
  while (!cursor_.AtEnd()) {
    if (!cursor_.Accept(";")) ReadItem();
  }
  if (pasted_.lists.empty()) cursor_.Fail("expected a list of polynomials");
  return std::move(pasted_);
}

bool ListReader::HasHexadecimalName(std::string_view word) {
  constexpr std::size_t kBytesPerName = 48;  // A node of the set.
  if (hexadecimal_names_) return hexadecimal_names_->contains(word);
  std::set<std::string_view>& names = hexadecimal_names_.emplace();
  const std::string_view text = cursor_.text();
  // Each turn takes a run of digits, and the name that follows it, if there is one.
  for (const auto* at = text.begin(); at != text.end();) {
    CountStep();
    const auto* digits = std::find_if(at, text.end(), lang::ContinuesName);
    const auto* letters = std::find_if_not(digits, text.end(), IsDigit);
    at = std::find_if_not(letters, text.end(), lang::ContinuesName);
    const std::string_view name(letters, at);
    if (std::string_view(digits, letters) != "0" && lang::IsHexadecimalTail(name) &&
        names.insert(name).second)
      Hold(kBytesPerName);
  }
  return names.contains(word);
}

PastedList* ListReader::ReadEnclosed(std::string_view closer) {
  const Nesting nesting(*this);
  const std::string_view outer_closer = std::exchange(closer_, closer);
  const std::size_t lists_before = pasted_.lists.size();
  CloseList();
  while (!cursor_.Accept(closer)) {
    if (cursor_.AtEnd()) cursor_.Expect(closer);
    ReadItem();
  }
  CloseList();
  closer_ = outer_closer;
  return pasted_.lists.size() > lists_before ? &pasted_.lists.back() : nullptr;
}

// Reads a separator, a label, a list or a polynomial.
void ListReader::ReadItem() {
  Poll();
  if (cursor_.AcceptAny({"\n", ",", "w : ="})) return;
  if (std::ranges::any_of(systems_, [&](const auto& system) { return system->ReadItem(*this); }))
    return;
  if (cursor_.SeesAny({"w = [", "w = {"})) cursor_.Accept("w =");
  if (cursor_.peek().IsOneOf("[{") || SeesTuple()) {
    ReadEnclosed(CloserOf(cursor_.Next().text));
    // PARI/GP ends a column with `~`, and msolve ends a list with `:`.
    cursor_.AcceptAny({"~", ":"});
  } else {
    NoteIfLoneWord();
    ReadPolynomial();
  }
}

// A round bracket opens a list if it holds a comma, and otherwise a part of a polynomial.
bool ListReader::SeesTuple() const {
  if (!cursor_.Sees("(")) return false;
  Cursor inside = cursor_.Ahead(1);
  while (!inside.AtEnd() && !inside.peek().IsOneOf(",)")) inside.SkipGroup();
  return inside.Sees(",");
}

// A word on a line of its own is a polynomial, but may have been meant as a title.
void ListReader::NoteIfLoneWord() {
  const std::string_view word = cursor_.peek().text;
  if (closer_.empty() && !short_form_ && cursor_.Sees("w") && cursor_.Ahead(1).AtLineEnd() &&
      word.size() > 1 && std::ranges::none_of(word, IsDigit))
    Note("lone word", "the line " + Quote(word) + " is read as a polynomial, and not as a title");
}

void ListReader::ReadPolynomial() {
  if (!std::exchange(is_list_open_, true)) pasted_.lists.emplace_back();
  Rewritten polynomial = PolynomialReader(*this, closer_).Read();
  pasted_.lists.back().polynomials.push_back(std::move(polynomial));
  ++polynomial_count_;
}

void ListReader::SetRingVariables(PastedList* list, std::vector<std::string> variables) {
  if (list == nullptr) return;
  for (const std::string& variable : variables) Hold(sizeof(std::string) + variable.size());
  list->ring_variables = std::move(variables);
}

void ListReader::Declare(const Variable& variable, const Cursor& where) {
  const auto [known, is_new] = pasted_.names.try_emplace(variable.name, variable.spelling);
  if (is_new) Hold(2 * (sizeof(*known) + variable.spelling.size()));
  if (known->second != variable.spelling) {
    where.Fail(Quote(known->second) + " and " + Quote(variable.spelling) +
               " would both be called " + Quote(variable.name));
  }
}

void ListReader::Note(std::string_view topic, const std::string& sentence) {
  pasted_.notes.try_emplace(topic, sentence);
}

}  // namespace belvedere::core::import
