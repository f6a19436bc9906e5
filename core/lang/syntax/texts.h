// The sources of one program, laid end to end, so that a place in any of them is a single number.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/vocabulary.h"

namespace belvedere::core::lang {

// In bytes, from the start of the first source.
using Offset = std::uint32_t;

class Texts {
 public:
  Texts() = default;
  // For a text that was cut or rewritten from the user's. `locate` finds each of its places there.
  explicit Texts(std::function<Position(Offset)> locate) : locate_(std::move(locate)) {}

  // Gives the offset of the first byte. The source must outlive this object.
  Offset Add(const Source& source);

  // Takes time linear in the text before the place.
  Position Locate(Offset offset) const;
  [[noreturn]] void Fail(Reason reason, const std::string& message, Offset offset) const;

  // Calls `body`. An error that leaves it without a position gets that of `where()`, so code below
  // this call, the arithmetic included, need not know what text it serves.
  template <typename Body, typename Where>
  auto Locating(const Body& body, const Where& where) const {
    try {
      return body();
    } catch (Error& error) {
      if (!error.position()) error.set_position(Locate(where()));
      throw;
    }
  }

 private:
  struct Text {
    const Source* source;
    Offset begin;
  };
  std::function<Position(Offset)> locate_;  // Empty if the texts are the user's own.
  std::vector<Text> texts_;                 // By rising offset.
  Offset end_ = 0;                          // Where the next will begin.
};

struct CodePoint {
  char32_t value;
  std::size_t bytes;
};
// The first code point of a text that is not empty, or nothing if it does not start with UTF-8.
std::optional<CodePoint> DecodeUtf8(std::string_view text);

// A name or a token in backquotes, cut short if it is long.
std::string Quote(std::string_view text);

}  // namespace belvedere::core::lang
