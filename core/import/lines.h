// The first pass over a text: it tells the output of a system from the other lines of a session.
//
//   > P<x> := PolynomialRing(GF(7));    typed, and searched for claims about the field
//   // The basis.                       a comment, which may be a system's header
//   [ x^2 + 5 ]                         output
//   Time: 0.010                         a remark
//
// A line is set aside only if a system knows it. Inside brackets, only comments are set aside.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "core/import/system.h"

namespace belvedere::core::import {

// The pieces of the output. Lines that a system marked as wrapped are joined.
Pieces CutOutput(const Texts& texts, std::string_view text, Systems systems, Claims& claims);

// Removes the first line from the text, and gives it without its LF, CRLF or CR.
std::string_view TakeLine(std::string_view& text);

// A shape describes a line. In it, `9` stands for a number, and any other character for itself.

// The length of the start of the line that has the first of these shapes to fit, if one does.
std::optional<std::size_t> StartLength(std::string_view line, Patterns shapes);
// Whether the whole line has one of these shapes. Each may hold one `~`, which stands for any text.
bool HasShape(std::string_view line, Patterns shapes);

// The prompts of Python and of IPython, in which both Sage and SymPy run.
std::optional<std::size_t> PythonPrompt(std::string_view line);
std::optional<std::size_t> PythonContinuation(std::string_view line);

}  // namespace belvedere::core::import
