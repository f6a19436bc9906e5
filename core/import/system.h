// What the importer knows of one other system.
//
// A paste seldom says where it comes from, and people mix forms, so the importer never decides on a
// system. At each line, and then at each item of the output, it asks every system in turn whether
// the form is one of its own. What no system takes must be a list or a polynomial, or is refused.
//
// An object serves one reading of one text, and may remember what it has met.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "core/import/claims.h"

namespace belvedere::core::import {

class ListReader;
class PolynomialReader;

struct Comment {
  std::string_view text;  // From its `#`, `//` or `\\` to the end of its line.
  Offset offset = 0;
};

// By default, a system knows no form. Lines are given without blanks at their ends.
class System {
 public:
  virtual ~System() = default;

  // The first pass sets aside the lines that are not output (lines.h).

  // The length of this system's prompt, if the line starts with it.
  virtual std::optional<std::size_t> Prompt(std::string_view /*line*/) const { return {}; }
  // The same for a line that goes on with what was typed after that prompt.
  virtual std::optional<std::size_t> Continuation(const Pieces& /*typed*/,
                                                  std::string_view /*line*/) const {
    return {};
  }
  // Whether the line is one that says nothing of the polynomials, such as a banner or a timing.
  virtual bool IsRemark(std::string_view /*line*/) const { return false; }
  // Called at each piece of what was typed after this system's prompt.
  virtual void ReadTyped(const Cursor& /*typed*/, Claims& /*claims*/) {}
  virtual void ReadComment(const Comment& /*comment*/, Claims& /*claims*/) {}

  // The second pass reads the output. Each of these two tells whether it read what was in sight.

  // Called where a polynomial or a list could start, to read a label or this system's form of list.
  virtual bool ReadItem(ListReader& /*reader*/) { return false; }
  // Called at each piece of a polynomial, to read a form such as `Mod(3, 7)`.
  virtual bool ReadInPolynomial(PolynomialReader& /*reader*/) { return false; }

  // Called after both passes, for a refusal that needs the whole text.
  virtual void Finish(const Claims& /*claims*/) const {}
};

using Systems = std::span<const std::unique_ptr<System>>;

// Each is defined in the file of that name.
std::unique_ptr<System> MakeMagma();
std::unique_ptr<System> MakeMathematica();
std::unique_ptr<System> MakeMsolve(const Texts& texts);
std::unique_ptr<System> MakePari();
std::unique_ptr<System> MakeSage();
std::unique_ptr<System> MakeSingular(const Texts& texts);
std::unique_ptr<System> MakeSympy();

}  // namespace belvedere::core::import
