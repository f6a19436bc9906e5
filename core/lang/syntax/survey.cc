#include "core/lang/syntax/survey.h"

#include <algorithm>

#include "core/base/context.h"
#include "core/base/ledger.h"
#include "core/base/pieces.h"
#include "core/lang/syntax/signatures.h"

namespace belvedere::core::lang {
namespace {

// Whether the letters of `fn` occur at all. Most long texts are data with no function, and this
// spares them a second scan.
bool MayDefineFunctions(std::string_view text) {
  const auto spell_fn = [](char a, char b) {
    return (a == 'f' || a == 'F') && (b == 'n' || b == 'N');
  };
  return std::ranges::adjacent_find(text, spell_fn) != text.end();
}

}  // namespace

NameSet FunctionsIn(Scanner scanner) {
  NameSet functions;
  if (!MayDefineFunctions(scanner.rest())) return functions;
  while (!scanner.At(TokenKind::kEnd)) {
    CountStep();
    if (scanner.Next().kind == TokenKind::kFn) functions.insert(scanner.peek().text);
  }
  return functions;
}

NameSet DeclarationsIn(Scanner scanner) {
  NameSet declared;
  while (!scanner.At(TokenKind::kEnd)) {
    CountStep();
    const TokenKind keyword = scanner.Next().kind;
    if (keyword != TokenKind::kRoot && keyword != TokenKind::kVar && keyword != TokenKind::kFn &&
        keyword != TokenKind::kInput)
      continue;
    do {
      scanner.SkipNewlines();
      if (scanner.At(TokenKind::kName)) declared.insert(scanner.Next().text);
    } while (scanner.Accept(TokenKind::kComma));
  }
  return declared;
}

BindingCounts BuiltinsBoundInBlock(Scanner scanner) {
  BindingCounts counts;
  for (std::size_t depth = 0; !scanner.At(TokenKind::kEnd);) {
    CountStep();
    const Token token = scanner.Next();
    if (token.kind == TokenKind::kLeftBrace) ++depth;
    if (token.kind == TokenKind::kRightBrace && depth-- <= 1) break;
    const bool binds = scanner.At(TokenKind::kAssign) || scanner.At(TokenKind::kIn);
    if (token.kind == TokenKind::kName && binds && IsLaterBuiltin(token.text)) ++counts[token.text];
  }
  return counts;
}

NameSet NamesIn(Scanner scanner, Tails tails) {
  constexpr std::size_t kBytesPerName = 48;  // A node of the set, and its bucket.
  NameSet names;
  MemoryCharge memory;
  for (Token previous; !scanner.At(TokenKind::kEnd); previous = scanner.Next()) {
    CountStep();
    if (!scanner.At(TokenKind::kName)) continue;
    if (tails == Tails::kLeftOut &&
        (SpellHexadecimal(previous, scanner.peek()) || AtDecimalExponent(previous, scanner)))
      continue;
    if (names.insert(scanner.peek().text).second) memory.Set(names.size() * kBytesPerName);
  }
  return names;
}

}  // namespace belvedere::core::lang
